import { DataTypes, literal, Model, Sequelize } from 'sequelize';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { define, HalSerializer } from 'represent-hal';
import { jsonSchema } from 'represent-hal/describe';
import { failureOf } from '../failure.js';
import { startPostgres } from './postgres.js';

const hal = new HalSerializer({ strict: true });
const statements = [];
let postgres, sequelize;

class Driver extends Model {
  toJSON() {
    const { token, ...rest } = super.toJSON();
    void token;
    return rest;
  }
}
class Trip extends Model {}
class Depot extends Model {}
class Meter extends Model {}
define(Driver, { links: [{ rel: 'self', href: '/drivers/{id}' }], properties: { licenceKey: { hide: true } } });
define(Depot, {
  links: [{ rel: 'manager', of: 'manager' }],
  properties: { manager: { embedded: true }, trips: { embedded: true } },
});
define(Meter, {});

const mo = { id: 1, name: 'Mo', _links: { self: { href: '/drivers/1' } } };

beforeAll(async () => {
  postgres = await startPostgres();
  const logging = (sql) => statements.push(sql);
  sequelize = new Sequelize(postgres.url, { logging, pool: { max: 1 }, define: { timestamps: false } });
  const { STRING } = DataTypes;
  const defaultScope = { attributes: { exclude: ['pin'] } };
  Driver.init({ name: STRING, licenceKey: STRING, token: STRING, pin: STRING }, { sequelize, defaultScope });
  Trip.init({ to: STRING }, { sequelize });
  Depot.init({ town: STRING }, { sequelize });
  Meter.init(
    {
      ...{ count: DataTypes.INTEGER, live: DataTypes.BOOLEAN, at: DataTypes.DATE, day: DataTypes.DATEONLY },
      ...{ big: DataTypes.BIGINT, price: DataTypes.DECIMAL(9, 2), scan: DataTypes.BLOB, extra: DataTypes.JSONB },
      ...{ tags: DataTypes.ARRAY(DataTypes.INTEGER), kind: DataTypes.ENUM('gas', 'water') },
      double: {
        type: DataTypes.VIRTUAL,
        get(this: any) {
          return this.count * 2;
        },
      },
    },
    { sequelize, timestamps: true },
  );
  Trip.belongsTo(Driver, { as: 'driver' });
  Depot.belongsTo(Driver, { as: 'manager' });
  Depot.hasMany(Trip, { as: 'trips', foreignKey: 'depotId' });
  await sequelize.sync();
  await Driver.bulkCreate(['Mo', 'Jo'].map((name) => ({ name, licenceKey: 'K-417-X', token: 'T-55', pin: '9021' })));
  await Depot.create({ town: 'Ely', managerId: 1 });
  await Trip.create({ to: 'Rye', driverId: 1, depotId: 1 });
});

afterAll(async () => {
  await sequelize.close();
  await postgres.stop();
});

describe('Sequelize', () => {
  it('writes its columns, without what the definition, its toJSON or its default scope hides', async () => {
    expect(hal.toPlain(await Driver.unscoped().findByPk(1))).toStrictEqual(mo);
    expect(hal.toPlain(await Driver.unscoped().findByPk(1, { raw: true }), { type: Driver })).toStrictEqual(mo);
    expect(Object.keys(jsonSchema(hal, Driver).properties)).toStrictEqual(['id', 'name', '_links']);
  });

  it('applies the rules of an included model to the dotted keys of a raw row', async () => {
    const row = await Trip.findByPk(1, { include: 'driver', raw: true, attributes: ['to'] });
    expect(hal.toPlain(row, { type: Trip })).toStrictEqual({ to: 'Rye', 'driver.id': 1, 'driver.name': 'Mo' });
  });

  it('writes what a query computes', async () => {
    const driver = await Driver.findByPk(1, { attributes: ['id', [literal('2 + 3'), 'rank']] });
    expect(hal.toPlain(driver)).toStrictEqual({ id: 1, rank: 5, _links: mo._links });
  });

  it('follows the definition of what is included, under a parent with none and at any depth', async () => {
    const trip = { id: 1, to: 'Rye', driverId: 1, depotId: 1, driver: mo };
    expect(hal.toPlain(await Trip.findByPk(1, { include: 'driver' }))).toStrictEqual(trip);
    const depot = await Depot.findByPk(1, { include: ['manager', { association: 'trips', include: ['driver'] }] });
    expect(hal.toPlain(depot)._embedded).toStrictEqual({ manager: mo, trips: [trip] });
  });

  it('is written as its toJSON has it when nothing in it has a definition', async () => {
    const trip = await Trip.findByPk(1);
    expect(hal.serialize(trip)).toBe(JSON.stringify(trip));
  });

  it('links to a relation that is not included, with no query', async () => {
    const depot = await Depot.findByPk(1);
    statements.length = 0;
    const _links = { manager: { href: '/drivers/1' } };
    expect(JSON.parse(await hal.serializeAsync(depot))).toStrictEqual({ id: 1, town: 'Ely', managerId: 1, _links });
    expect(statements).toStrictEqual([]);
  });

  it.each(['json', 'xml'] as const)('reads every kind of column back from %s, and stores it', async (format) => {
    const values = {
      ...{ count: 3, live: false, at: new Date(0), day: '2031-03-09', big: '9007199254740993', price: '1.50' },
      ...{ scan: Buffer.from([0, 255]), extra: { a: 'b' }, tags: [4], kind: 'gas' },
    };
    const text = hal.serialize(await Meter.create(values), { format });
    const meter = await Meter.create({});
    hal.deserialize(Meter, text, { into: meter, expose: Object.keys(values) });
    await meter.save();
    await meter.reload();
    expect(meter.get()).toMatchObject(values);
    hal.deserialize(Meter, hal.serialize(meter, { format }), { into: meter, unknown: 'error' });
    expect(meter.changed()).toBe(false);
  });

  it('refuses what a column cannot hold, and what save() would pass over', async () => {
    const paths = (run) => failureOf(run).issues.map(({ path }) => path);
    expect(paths(() => hal.deserialize(Meter, { count: 1.5, big: 'x', kind: 'oil' }))).toStrictEqual([
      'count',
      'big',
      'kind',
    ]);
    const depot = await Depot.findByPk(1);
    expect(paths(() => hal.deserialize(Depot, { id: 9 }, { into: depot }))).toStrictEqual(['id']);
    expect(paths(() => hal.deserialize(Depot, { trips: [{ to: 'Hay' }] }, { into: depot }))).toStrictEqual(['trips']);
    expect(depot.changed()).toBe(false);
  });

  it('sets no hidden column', () => {
    const driver = hal.deserialize(Driver, { name: 'Al', licenceKey: 'a', token: 'b', pin: 'c' });
    expect(driver.get()).toStrictEqual({ id: null, name: 'Al' });
  });

  it('stores a relation that is given by its key, and the rows of a new record', async () => {
    const depot = hal.deserialize(Depot, { town: 'Hay', manager: 2, trips: [{ to: 'Ely' }] });
    await depot.save();
    const stored = await Depot.findByPk(depot.get('id'), { include: 'trips' });
    expect(stored.toJSON()).toMatchObject({ managerId: 2, trips: [{ to: 'Ely' }] });
  });

  it('applies the rules of a list and of its join table to a raw row', async () => {
    const { STRING } = DataTypes;
    const Club = sequelize.define('Club', { name: STRING });
    const Seat = sequelize.define('Seat', { role: STRING, code: STRING });
    Club.belongsToMany(Driver, { through: Seat, as: 'members' });
    define(Seat, { properties: { code: { hide: true } } });
    await sequelize.sync();
    const club = await Club.create({ name: 'Oars' });
    await club.addMember(1, { through: { role: 'cox', code: 'secret' } });
    const seat = { role: 'cox', ClubId: 1, DriverId: 1 };
    const under = (prefix, row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [prefix + key, value]));
    const query = { include: 'members', raw: true };
    expect(hal.toPlain((await club.getMembers({ raw: true }))[0], { type: Driver })).toStrictEqual({
      ...mo,
      ...under('Seat.', seat),
    });
    expect(hal.toPlain(await Club.findOne(query), { type: Club })).toStrictEqual({
      id: 1,
      name: 'Oars',
      ...under('members.', { id: 1, name: 'Mo', ...under('Seat.', seat) }),
    });
    expect(hal.toPlain(await Club.findOne({ ...query, nest: true }), { type: Club })).toStrictEqual({
      id: 1,
      name: 'Oars',
      members: { ...mo, Seat: seat },
    });
  });

  it('applies naming to an included model that has no definition', async () => {
    const snake = new HalSerializer({ naming: 'snake_case' });
    const depot = await Depot.findByPk(1, {
      include: { association: 'trips', where: { id: 1 }, attributes: ['depotId'] },
    });
    expect(snake.toPlain(depot)._embedded.trips).toStrictEqual([{ depot_id: 1 }]);
  });
});

describe('a row from a query in SQL', () => {
  it('has no restricted attribute under the name of its column', async () => {
    const column = (field) => ({ type: DataTypes.STRING, field });
    const attributes = { nick: column('alias'), secret: column('pwd'), token: column('tkn') };
    const Guest = sequelize.define('Guest', attributes, {
      timestamps: false,
      defaultScope: { attributes: { exclude: ['token'] } },
    });
    define(Guest, { properties: { secret: { hide: true } } });
    await Guest.sync();
    await Guest.create({ nick: 'Mo', secret: 'a', token: 'b' });
    const [[row]] = await sequelize.query('SELECT * FROM "Guests"');
    const [instance] = await sequelize.query('SELECT * FROM "Guests"', { model: Guest });
    expect(row).toStrictEqual({ id: 1, alias: 'Mo', pwd: 'a', tkn: 'b' });
    expect(hal.toPlain(row, { type: Guest })).toStrictEqual({ id: 1, alias: 'Mo' });
    expect(hal.toPlain(instance)).toStrictEqual({ id: 1, alias: 'Mo' });
  });
});
