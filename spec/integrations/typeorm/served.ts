import { define, type Definition } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { typeormStore } from 'represent-hal/typeorm';
import { EntitySchema, type EntitySchemaOptions } from 'typeorm';
import { clientOf, type Client } from '../../api/rental.js';
import type { TestDatabase } from './databases.js';

export const id = { type: Number, primary: true, generated: true } as const;

/** An entity whose class has no fields, as TypeScript compiles one below ES2022. Its routes are at `/name`. */
export function entity(name: string, options: Partial<EntitySchemaOptions<any>>, definition: Definition<any> = {}) {
  const target = Object.defineProperty(class {}, 'name', { value: name }) as new () => any;
  const filters = Object.keys(options.columns ?? {}).filter((key) => options.columns![key]!.select !== false);
  const declared = [...filters, ...Object.keys(options.embeddeds ?? {})];
  const properties = { ...Object.fromEntries(declared.map((key) => [key, {}])), ...definition.properties };
  define(target, {
    routes: [{ crud: `/${name.toLowerCase()}`, name: `one${name}`, filters }],
    ...definition,
    properties,
  });
  const schema = new EntitySchema<any>({ name, target, tableName: name.toLowerCase(), columns: {}, ...options });
  return Object.assign(target, { schema });
}

export function serve({ source }: TestDatabase, ...classes: (new () => any)[]): Client {
  return clientOf(createApi({ classes, store: typeormStore(source) }));
}

/** The ids on a page. */
export const idsIn = ({ body }: { body: any }): unknown[] =>
  Object.values<any[]>(body._embedded ?? { body: [{ id: body }] })[0]!.map((row) => row.id);
