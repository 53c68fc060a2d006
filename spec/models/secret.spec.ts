import { Collection, EntitySchema, MikroORM, ref } from '@mikro-orm/postgresql';
import { PartialType } from '@nestjs/mapped-types';
import fc from 'fast-check';
import mongoose from 'mongoose';
import { DataTypes, Sequelize } from 'sequelize';
import { expect, it } from 'vitest';
import {
  collection,
  define,
  Embedded,
  GenericSerializer,
  HalSerializer,
  Hide,
  Inline,
  RepresentError,
  Resource,
  stringifyHal,
} from 'represent-hal';

const SECRET = 'hunter2';
const VALUES = { name: 'Mo', key: SECRET };
const HIDING = { properties: { key: { hide: true } } };

const { Schema } = mongoose;
const person = new Schema({ name: String, key: String });
const Driver = define(mongoose.model('Driver', person), HIDING);
const Trip = mongoose.model(
  'Trip',
  new Schema({ driver: { type: Schema.Types.ObjectId, ref: 'Driver' }, owner: person, any: {} }),
);
define(new Trip({ owner: {} }).owner.constructor, HIDING);
const Deselecting = define(
  mongoose.model('Guard', new Schema({ name: String, key: { type: String, select: false } })),
  {},
);

const sequelize = new Sequelize({ dialect: 'postgres' });
const Cook = define(sequelize.define('Cook', { name: DataTypes.STRING, key: DataTypes.STRING }), HIDING);
const Meal = sequelize.define('Meal', { any: DataTypes.JSON });
Meal.belongsTo(Cook, { as: 'cook' });

class Pilot {}
class Flight {
  crew = new Collection(this);
}
define(Pilot, {});
const id = { type: 'integer', primary: true };
const { em } = MikroORM.initSync({
  dbName: 'unused',
  allowGlobalContext: true,
  entities: [
    new EntitySchema<any>({
      class: Pilot,
      properties: { id, name: { type: 'string' }, key: { type: 'string', hidden: true } },
    }),
    new EntitySchema<any>({
      class: Flight,
      properties: {
        id,
        pilot: { kind: 'm:1', entity: () => Pilot, ref: true },
        crew: { kind: 'm:n', entity: () => Pilot },
      },
    }),
  ],
});
const pilot = () => em.fork().create<any>(Pilot, VALUES);

class User {
  name = 'Mo';
  @Hide() key = SECRET;
  toJSON() {
    return { ...this };
  }
}
class Draft extends PartialType(User) {}

const holders = [
  () => new User(),
  () => Object.assign(new Draft(), VALUES),
  () => new Driver(VALUES),
  () => new Deselecting(VALUES),
  () => new Trip({ driver: new Driver(VALUES) }),
  () => new Trip({ owner: VALUES }),
  () => Cook.build(VALUES),
  () => Meal.build({ cook: VALUES }, { include: ['cook'] }),
  () => pilot(),
  () => ref(pilot()),
  () => em.fork().create<any>(Flight, { pilot: pilot() }),
  () => em.fork().create<any>(Flight, { crew: [pilot()] }).crew,
];

class Embedding {
  @Embedded() inner;
}
class Inlining {
  @Inline() inner;
}
class Own extends Map {}
const copied = (inner) => JSON.parse(JSON.stringify(inner));

const wrappers = [
  (inner) => ({ inner }),
  (inner) => [inner],
  (inner) => new Own([['inner', inner]]),
  (inner) => new Set([inner]),
  (inner) => Object.assign(new Embedding(), { inner }),
  (inner) => Object.assign(new Inlining(), { inner: { inner } }),
  (inner) => new Resource('/r', { inner }),
  (inner) => collection([inner]),
  (inner) => ({
    inner,
    toJSON() {
      return { copy: copied(this.inner) };
    },
  }),
  (inner) => ({
    inner,
    toJSON() {
      return { copy: { ...this.inner, toJSON: undefined } };
    },
  }),
  (inner) => ({
    inner,
    toJSON() {
      return { text: JSON.stringify(this.inner) };
    },
  }),
  (inner) => ({
    inner,
    toJSON() {
      return { values: Object.values(copied(this.inner)) };
    },
  }),
  (inner) => new Trip({ any: { inner } }),
  (inner) => Meal.build({ any: { inner } }),
];

const serializers = [new HalSerializer(), new HalSerializer({ strict: true }), new GenericSerializer()];
const ways = [
  ...serializers.flatMap((one) => [
    (value) => one.serialize(value),
    (value) => one.serialize(value, { format: 'xml' }),
  ]),
  (value) => stringifyHal(new Resource('/', { value })),
];

it('finds a hidden value in no output, whatever holds it and however that is wrapped', () => {
  let written = 0;
  const check = (holder, chain, write) => {
    const value = chain.reduce((inner, wrap) => wrap(inner), holder());
    let output;
    try {
      output = write(value);
    } catch (error) {
      // Some of the wrappers cannot copy some of the others.
      if (!(error instanceof RepresentError)) expect(error.message).toMatch(/circular|private member/);
      output = error.message;
    }
    expect(output).not.toContain(SECRET);
    if (/\bMo\b/.test(output)) written++;
  };
  const chains = fc.array(fc.constantFrom(...wrappers), { maxLength: 4 });
  fc.assert(fc.property(fc.constantFrom(...holders), chains, fc.constantFrom(...ways), check), {
    seed: 12,
    numRuns: 500,
  });
  expect(written).toBeGreaterThan(250);
});

it.each(holders)('writes the rest of holder %#', (holder) => {
  expect(serializers[1].serialize(holder())).toContain('"name":"Mo"');
});
