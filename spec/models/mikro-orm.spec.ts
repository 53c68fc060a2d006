import { Collection, EntitySchema, MikroORM, wrap } from '@mikro-orm/postgresql';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { define, HalSerializer } from 'represent-hal';
import { jsonSchema } from 'represent-hal/describe';
import { startPostgres } from './postgres.js';

const hal = new HalSerializer({ strict: true });
const statements = [];
let postgres, orm;

class Address {}
class Driver {
  trips = new Collection(this);
  mood = 'calm';
}
class Trip {}
class Badge {}
class Depot {
  drivers = new Collection(this);
}
class Meter {
  toJSON() {
    const { token, ...rest } = wrap(this as any).toObject() as any;
    void token;
    return rest;
  }
}
define(Address, { properties: { gate: { hide: true } } });
define(Driver, { links: [{ rel: 'self', href: '/drivers/{id}' }], properties: { licenceKey: { hide: true } } });
define(Depot, { links: [{ rel: 'manager', of: 'manager' }], properties: { drivers: { embedded: true } } });
define(Meter, {});
// Before the ORM has started, when these are still ordinary classes.
hal.check(Driver);

const entity = (type, properties) =>
  new EntitySchema<any>({ class: type, properties: { id: { type: 'integer', primary: true }, ...properties } });
const optional = (type) => ({ type, nullable: true });
const entities = [
  new EntitySchema<any>({
    class: Address,
    embeddable: true,
    properties: { town: optional('string'), gate: optional('string') },
  }),
  entity(Driver, {
    ...{ name: { type: 'string' }, licenceKey: optional('string'), pin: { ...optional('string'), hidden: true } },
    trips: { kind: '1:m', entity: () => Trip, mappedBy: 'driver' },
  }),
  entity(Trip, {
    to: { type: 'string' },
    driver: { kind: 'm:1', entity: () => Driver, ref: true, inversedBy: 'trips' },
  }),
  entity(Badge, { holder: { kind: 'm:1', entity: () => Driver, serializer: (driver) => driver.name } }),
  entity(Depot, {
    address: { kind: 'embedded', entity: () => Address },
    manager: { kind: 'm:1', entity: () => Driver },
    drivers: { kind: 'm:n', entity: () => Driver },
  }),
  entity(Meter, {
    ...{ count: optional('integer'), live: optional('boolean'), at: optional('Date'), day: optional('date') },
    ...{ big: optional('bigint'), price: { ...optional('decimal'), scale: 2 }, scan: optional('blob') },
    ...{ extra: optional('json'), tags: optional('string[]'), token: optional('string') },
  }),
];

const mo = { id: 1, name: 'Mo', _links: { self: { href: '/drivers/1' } } };

beforeAll(async () => {
  postgres = await startPostgres();
  orm = await MikroORM.init({
    ...{ clientUrl: postgres.url, entities, pool: { min: 0, max: 1 }, ensureDatabase: false },
    ...{ debug: ['query'], logger: (line) => statements.push(line) },
  });
  await orm.schema.createSchema();
  const em = orm.em.fork();
  const [first] = ['Mo', 'Jo'].map((name) => em.create(Driver, { name, licenceKey: 'K-417-X', pin: '9021' }));
  em.create(Trip, { to: 'Rye', driver: first });
  em.create(Depot, { address: { town: 'Ely', gate: '77' }, manager: first, drivers: [first] });
  await em.flush();
});

afterAll(async () => {
  await orm.close();
  await postgres.stop();
});

const find = (type, populate = []) => orm.em.fork().findOneOrFail(type, 1, { populate });

describe('MikroORM', () => {
  it('writes its columns and fields, but no hidden one, and loads no collection', async () => {
    const driver = await find(Driver);
    statements.length = 0;
    expect(JSON.parse(await hal.serializeAsync(driver))).toStrictEqual(mo);
    expect(statements).toStrictEqual([]);
    expect(Object.keys(jsonSchema(hal, Driver).properties).sort()).toStrictEqual([
      '_links',
      'id',
      'mood',
      'name',
      'trips',
    ]);
  });

  it('follows the definition behind a Ref, under a parent with none, or alone', async () => {
    const trip = await find(Trip, ['driver']);
    const driver = mo;
    expect(hal.toPlain(trip)).toStrictEqual({ id: 1, to: 'Rye', driver });
    expect(hal.toPlain({ driver: trip.driver })).toStrictEqual({ driver });
    expect(hal.toPlain(trip.driver, { type: Driver })).toStrictEqual(driver);
  });

  it('writes a relation that is not loaded as its key', async () => {
    expect(hal.toPlain(await find(Trip))).toStrictEqual({ id: 1, to: 'Rye', driver: 1 });
    const _links = { manager: { href: '/drivers/1' } };
    expect(hal.toPlain(await find(Depot))).toStrictEqual({ id: 1, address: { town: 'Ely' }, manager: 1, _links });
  });

  it('writes a relation that leads back as its key', async () => {
    expect(hal.toPlain(await find(Driver, ['trips.driver'])).trips).toStrictEqual([{ id: 1, to: 'Rye', driver: 1 }]);
    const em = orm.em.fork();
    const trip = em.create(Trip, { id: 7, to: 'Hay', driver: em.create(Driver, { id: 8, name: 'Al', pin: '1' }) });
    expect(hal.toPlain(trip).driver).toMatchObject({ name: 'Al', trips: [7] });
  });

  it('embeds a loaded Collection', async () => {
    expect(hal.toPlain(await find(Depot, ['drivers']))._embedded).toStrictEqual({ drivers: [mo] });
  });

  it.each(['json', 'xml'] as const)('reads every kind of column back from %s, and stores it', async (format) => {
    const values = {
      ...{ count: 3, live: false, at: new Date(0), day: '2031-03-09', big: 9007199254740993n, price: '1.50' },
      ...{ scan: Buffer.from([0, 255]), extra: { a: 'b' }, tags: ['x'] },
    };
    const em = orm.em.fork();
    const [source, meter] = [em.create(Meter, { ...values, token: 'T-55' }), em.create(Meter, {})];
    await em.flush();
    const text = hal.serialize(source, { format });
    expect(text).not.toContain('T-55');
    hal.deserialize(Meter, text, { into: meter, expose: [...Object.keys(values)] });
    await em.flush();
    expect({ ...(await orm.em.fork().findOneOrFail(Meter, meter.id)) }).toMatchObject(values);
  });

  it('stores relations that are given by their keys, and sets nothing hidden', async () => {
    const em = orm.em.fork();
    const depot = em.create(Depot, { address: { town: 'Hay', gate: '5' }, manager: 1, drivers: [1] });
    const trip = em.create(Trip, { to: 'Ely', driver: 2 });
    await em.flush();
    hal.deserialize(
      Depot,
      { manager: 2, drivers: [2], address: { town: 'Rye', gate: 'x' } },
      { into: depot, merge: true },
    );
    hal.deserialize(Trip, '<resource><driver>1</driver></resource>', { into: trip });
    await em.flush();
    const stored = await orm.em.fork().findOneOrFail(Depot, depot.id, { populate: ['drivers'] });
    expect([stored.manager.id, stored.drivers.getIdentifiers(), { ...stored.address }]).toStrictEqual([
      2,
      [2],
      { town: 'Rye', gate: '5' },
    ]);
    expect((await orm.em.fork().findOneOrFail(Trip, trip.id)).driver.id).toBe(1);
    await em.removeAndFlush(trip);
    expect(hal.deserialize(Driver, { name: 'Al', pin: '1' }).pin).toBeUndefined();
  });

  it('hides in a plain row behind a relation that has a serializer', () => {
    const holder = { id: 1, name: 'Mo', licenceKey: 'K-417-X' };
    expect(hal.toPlain({ id: 1, holder }, { type: Badge })).toStrictEqual({ id: 1, holder: mo });
  });
});
