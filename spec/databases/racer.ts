// One of the processes in a race. It serves the tables `plain` and `versioned`, and takes requests as messages.
import { shape } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { suitePackage } from '../integrations/sql/engines.js';

const [orm, url] = process.argv.slice(2) as [string, string];
const secret = 'known to both processes';
const routes = (name: string) => [{ crud: `/${name}`, name: `one-${name}` }];

async function onTypeorm() {
  const { typeormStore } = await import('represent-hal/typeorm');
  const { DataSource, EntitySchema } = suitePackage(orm);
  const columns = { id: { type: Number, primary: true }, stock: { type: Number } };
  const entities = [
    new EntitySchema({ name: 'plain', columns }),
    new EntitySchema({ name: 'versioned', columns: { ...columns, version: { type: Number, version: true } } }),
  ];
  const driver = url.startsWith('mysql') ? { type: 'mariadb', driver: suitePackage('mysql2') } : { type: 'postgres' };
  const source = await new DataSource({ ...driver, url, entities }).initialize();
  const properties = { id: { type: 'integer' }, stock: { type: 'integer' } } as const;
  const classes = ['plain', 'versioned'].map((name) => shape<any>()({ name, routes: routes(name), properties }));
  return { classes, store: typeormStore(source, { secret }) };
}

async function onDrizzle() {
  const { drizzleStore, tableShape } = await import('represent-hal/drizzle');
  const { buildersFor, connectTo } = await import('../integrations/drizzle/databases.js');
  const { table, integer } = buildersFor(url.startsWith('mysql') ? 'MariaDB' : 'PostgreSQL');
  const made = (name: string, more: object) =>
    tableShape(table(name, { id: integer().primaryKey(), stock: integer(), ...more }), { routes: routes(name) });
  const [plain, versioned] = [made('plain', {}), made('versioned', { version: integer() })];
  const store = drizzleStore(connectTo(url), [plain, { type: versioned, version: 'version' }], { secret });
  return { classes: [plain, versioned], store };
}

const api = createApi(await (orm === 'drizzle' ? onDrizzle() : onTypeorm()));
process.on('message', async ({ number, path, ...init }: any) => {
  const response = await api(new Request(`http://api.test${path}`, init));
  process.send!({ number, status: response.status, tag: response.headers.get('etag'), body: await response.json() });
});
process.on('disconnect', () => process.exit());
process.send!('ready');
