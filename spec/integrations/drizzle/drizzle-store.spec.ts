import { relations, sql } from 'drizzle-orm';
import { listOf, type Shape } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { drizzleStore, tableShape } from 'represent-hal/drizzle';
import { ObjectManager, scopedStore, type Store } from 'represent-hal/store';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { clientOf, type Client } from '../../api/rental.js';
import { buildersFor, ENGINES, startDatabase, type TestDatabase } from './databases.js';

describe.each(ENGINES)('the Drizzle store on %s', (engine) => {
  const { table, id, text, integer, moment, primaryKey, foreignKey } = buildersFor(engine);
  const people: any = table('people', {
    id: id(),
    name: text().notNull(),
    pin: text().notNull().default('0000'),
    tier: text().notNull().default('basic'),
    age: integer(),
    months: integer().generatedAlwaysAs(sql`age * 12`),
    joined: moment().$defaultFn(() => new Date()),
    edited: moment().$onUpdate(() => new Date()),
    bossId: integer().references(() => people.id),
  });
  const person = () => integer().references(() => people.id);
  const follows = table('follows', { fanId: person(), idolId: person() });
  const seats = table(
    'seats',
    { hall: text().notNull(), place: integer().notNull(), ownerId: person() },
    (own: any) => [primaryKey({ columns: [own.hall, own.place] })],
  );
  const tickets = table(
    'tickets',
    { id: id(), hall: text(), place: integer(), buyer: integer(), sellerId: person() },
    (own: any) => [foreignKey({ columns: [own.hall, own.place], foreignColumns: [seats.hall, seats.place] })],
  );
  const ticketRelations = relations(tickets, ({ one }) => ({
    holder: one(people, { fields: [tickets.buyer], references: [people.id] }),
  }));

  const Person: Shape<any> = tableShape(people, {
    name: 'Person',
    routes: [{ crud: '/people', filters: ['name', 'age', 'boss', 'boss.name', 'idols'], sort: ['age'] }],
    properties: {
      pin: { hide: true },
      boss: { type: () => Person, embedded: true, maxDepth: 1 },
      staff: { type: listOf(() => Person), hide: true },
      idols: { type: listOf(() => Person), embedded: true, maxDepth: 1 },
      fans: { type: listOf(() => Person), hide: true },
    },
  });
  const Seat: Shape<any> = tableShape(seats, { name: 'Seat', routes: [{ crud: '/seats' }] });
  const Ticket: Shape<any> = tableShape(tickets, {
    name: 'Ticket',
    routes: [{ crud: '/tickets', filters: ['seat'] }],
    properties: {
      seat: { type: () => Seat, embedded: true },
      holder: { type: () => Person, embedded: true, maxDepth: 1 },
    },
  });
  const entries = [
    { type: Person, via: { staff: people.bossId, idols: follows.fanId, fans: follows.idolId } },
    Seat,
    Ticket,
  ];

  let database: TestDatabase, store: Store, send: Client;
  const names = (rows: any[]) => rows.map((row) => (row.object ?? row).name);
  const stored = async (one: number, load = {}) => (await store.find(Person, one, { load }))!.object;

  beforeAll(
    async () => void (database = await startDatabase(engine, { people, follows, seats, tickets, ticketRelations })),
  );
  afterAll(() => database.close());
  beforeEach(async () => {
    await database.empty();
    store = drizzleStore(database.db, entries);
    send = clientOf(createApi({ classes: [Person, Seat, Ticket], store }));
    await store.insert(Person, { name: 'Ann', age: 40, pin: '1234', tier: 'gold' });
    await store.insert(Person, { name: 'Bo', boss: 1, idols: [1] });
    await store.insert(Person, { name: 'Cy', bossId: 1, idols: [1, 2] });
  });

  it('shows the columns and the declared relations, and nothing hidden at any depth', async () => {
    const { body, text: all } = await send('GET /people/3');
    expect(Object.keys(body)).toStrictEqual([
      'id',
      'name',
      'tier',
      'age',
      'months',
      'joined',
      'edited',
      'bossId',
      '_links',
      '_embedded',
    ]);
    expect([body._embedded.boss.months, names(body._embedded.idols), all.includes('1234')]).toStrictEqual([
      480,
      ['Ann', 'Bo'],
      false,
    ]);
  });

  it('changes nothing for a document that is sent back', async () => {
    const [before, { text: document }] = [await store.find(Person, 3), await send('GET /people/3')];
    expect([(await send('PUT /people/3', document)).text, await store.find(Person, 3)]).toStrictEqual([
      document,
      before,
    ]);
  });

  it('gives what a PUT leaves out its default, and keeps what was made for the row', async () => {
    const { joined } = await stored(1);
    await send('PUT /people/1', { name: 'Ann' });
    expect(await stored(1)).toMatchObject({ tier: 'basic', age: null, months: null, pin: '1234', joined });
  });

  it.each([
    [{}, 'name required'],
    [{ name: 'Di', tier: null }, 'tier required'],
    [{ name: 'Di', age: 2.5 }, 'age invalid_type'],
    [{ name: 'D\0' }, 'name rejected'],
  ])('refuses the new row %j', async (body, issue) => {
    const { issues } = (await send('POST /people', body)).body;
    expect(issues.map(({ path, code }: any) => `${path} ${code}`)).toStrictEqual([issue]);
  });

  it('refuses values for a computed column and for no column', async () => {
    await expect(store.update(Person, 1, { months: 5 })).rejects.toThrow('Person.months cannot be changed.');
    await expect(store.update(Person, 1, { nmae: 'x' })).rejects.toThrow('Person.nmae is not a column.');
  });

  it('reads and writes a junction from both sides, and clears it when a row goes', async () => {
    expect(names((await stored(1, { fans: {} })).fans)).toStrictEqual(['Bo', 'Cy']);
    await store.update(Person, 2, { fans: [1] });
    expect(names((await send('GET /people?idols=2')).body._embedded.people)).toStrictEqual(['Ann']);
    await store.remove(Person, 2);
    expect(await database.db.select().from(follows)).toStrictEqual([{ fanId: 3, idolId: 1 }]);
  });

  it('tells the two directions of a link to the same table apart', async () => {
    await store.update(Person, 2, { staff: [3] });
    const { boss, staff } = await stored(2, { boss: {}, staff: {} });
    expect([boss.name, names(staff)]).toStrictEqual(['Ann', ['Cy']]);
    expect(names((await send('GET /people?boss.name=Bo')).body._embedded.people)).toStrictEqual(['Cy']);
  });

  it("follows a composite key, and a link that only Drizzle's relations declare", async () => {
    for (const place of [1, 2]) await send('POST /seats', { hall: 'A,B', place });
    const { body } = await send('POST /tickets', { seat: '/seats/A%2CB/2', holder: 2 });
    expect([body.place, body._embedded.seat._links.self.href, body._embedded.holder.name]).toStrictEqual([
      2,
      '/seats/A%2CB/2',
      'Bo',
    ]);
    const count = async (place: number) =>
      (await send(`GET /tickets?seat=${encodeURIComponent(`/seats/A%2CB/${place}`)}`)).body.total;
    expect([await count(1), await count(2)]).toStrictEqual([0, 1]);
  });

  it('holds a foreign key to the scope of its table, though no relation is declared for it', async () => {
    const mine = scopedStore(store, (type) => (type === Person ? { id: 1 } : undefined));
    await expect(mine.insert(Seat, { hall: 'A', place: 1, ownerId: 2 })).rejects.toMatchObject({
      code: 'reference_conflict',
    });
    expect((await mine.insert(Seat, { hall: 'A', place: 1, ownerId: 1 })).object).toStrictEqual({
      hall: 'A',
      place: 1,
      ownerId: 1,
    });
  });

  it('runs as many queries for a large page as for a small one, with values as parameters only', async () => {
    const where = [{ property: 'name', operator: 'ne', value: "x'; DROP TABLE people; -- :0 $1 ?" }] as const;
    const counts = [];
    for (const limit of [1, 3]) {
      database.statements.length = 0;
      await store.list(Person, { where, limit, count: true, load: { boss: {}, fans: { idols: {} } } });
      counts.push(database.statements.length);
    }
    expect([counts, database.statements.join().includes('DROP')]).toStrictEqual([[5, 5], false]);
  });

  it('keeps a failing write apart from those that run beside it', async () => {
    await Promise.allSettled([1, 99, 2, 99].map((boss) => store.insert(Person, { name: `Of ${boss}`, idols: [boss] })));
    expect(names((await store.list(Person, { offset: 3 })).rows).sort()).toStrictEqual(['Of 1', 'Of 2']);
  });

  it('serves an object manager', async () => {
    const manager = new ObjectManager(store);
    const bo = await manager.find(Person, 2, { load: { boss: {} } });
    Object.assign(bo.boss, { age: 41 });
    await manager.flush();
    expect((await stored(1)).months).toBe(492);
  });

  it.each<[string, () => unknown[], string]>([
    ['a relation with two paths', () => [Person], 'More than one foreign key leads from Person.idols to Person'],
    ['a table without an id', () => [tableShape(follows)], "follows has no column 'id'"],
    ['an id that is not unique', () => [tableShape(seats, { id: 'hall' })], 'only a part of its primary key'],
    ['a version that is no number', () => [{ type: Seat, version: 'hall' }], 'Seat.hall cannot be the version'],
    ['a misspelt key', () => [{ type: Seat, verison: 'place' }], 'verison'],
    ['a bare table', () => [seats], 'takes shapes that tableShape() has made'],
  ])('refuses %s at once', (_, shapes, message) => {
    expect(() => drizzleStore(database.db, shapes() as Shape[])).toThrow(message);
  });
});
