import { spawnSync } from 'node:child_process';
import mongoose8 from 'mongoose';
import mongoose7 from 'mongoose7';
import mongoose9 from 'mongoose9';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { define, HalSerializer } from 'represent-hal';
import { startServer, type Server } from './servers.js';

const hasServer = spawnSync('mongod', ['--version']).status === 0;
const hal = new HalSerializer({ strict: true });
const [A, B] = ['a', 'b'].map((digit) => digit.repeat(24));
const FORMATS = ['json', 'xml'] as const;

describe.skipIf(!hasServer)('MongoDB, where mongod is on PATH', () => {
  let server: Server;
  beforeAll(async () => void (server = await startServer('MongoDB')));
  afterAll(() => server?.stop());

  describe.each([
    ['7', mongoose7],
    ['8', mongoose8],
    ['9', mongoose9],
  ])('Mongoose %s', (version, library: any) => {
    const { Schema } = library;
    const { ObjectId, Decimal128, UUID, Mixed } = Schema.Types;
    let connection;
    let databases = 0;
    beforeAll(async () => void (connection = await new library.Mongoose().createConnection(server.url).asPromise()));
    afterAll(() => connection.close());

    const open = () => connection.useDb(`v${version}-${databases++}`);
    const stored = (Model, _id) => Model.collection.findOne({ _id: new library.Types.ObjectId(_id) });

    // Each is a path, a value of it, and another.
    const PATHS = {
      text: [String, ' Zoë <&> ', '007'],
      'empty text': [String, '', 'x'],
      number: [Number, 0.1 + 0.2, -3],
      boolean: [Boolean, true, false],
      date: [Date, new Date('2026-03-01T10:20:30.456Z'), new Date('1969-07-20T20:17:00Z')],
      bytes: [Buffer, Buffer.of(0xc3, 0x28, 0), Buffer.of(255)],
      'object id': [ObjectId, A, B],
      decimal: [Decimal128, '20.750', '123456789012345678901234.5'],
      uuid: [UUID, '09190f70-3d30-11e5-8814-0f4df9a59c41', '3b241101-e2bb-4255-8caf-4136c566a962'],
      bigint: [BigInt, 9007199254740993n, -5n],
      enum: [{ type: String, enum: ['van', 'bus'] }, 'van', 'bus'],
      'list of numbers': [[Number], [1, 2], [3]],
      'list that is emptied': [[String], ['a'], []],
      'list of dates': [[Date], [new Date(0)], [new Date(1), new Date(2)]],
      'list of decimals': [[Decimal128], ['1.10'], ['2.20', '3']],
      'list of bytes': [[Buffer], [Buffer.of(1)], [Buffer.of(2), Buffer.of(3)]],
      'list of lists': [[[Number]], [[1, 2], [3]], [[4]]],
      map: [
        { type: Map, of: Number },
        { a: 1, b: 2 },
        { a: 3, b: 4 },
      ],
      'map of subdocuments': [
        { type: Map, of: new Schema({ at: Date }, { _id: false }) },
        { a: { at: new Date(1) } },
        { a: { at: new Date(2) } },
      ],
      'nested object': [
        { geo: { lat: Number }, on: Date },
        { geo: { lat: 1 }, on: new Date(1) },
        { geo: { lat: 2 }, on: new Date(2) },
      ],
      'map of decimals': [{ type: Map, of: Decimal128 }, { a: '1.10' }, { a: '2.20' }],
      'nested object with values of MongoDB': [
        { fare: Decimal128, scan: Buffer, serial: UUID, by: ObjectId, big: BigInt },
        {
          fare: '1.10',
          scan: Buffer.of(1, 200),
          serial: '09190f70-3d30-11e5-8814-0f4df9a59c41',
          by: A,
          big: 9007199254740993n,
        },
        { fare: '2.20', scan: Buffer.of(2), serial: '3b241101-e2bb-4255-8caf-4136c566a962', by: B, big: 2n },
      ],
      subdocument: [new Schema({ fare: Decimal128 }), { _id: A, fare: '1.50' }, { _id: A, fare: '2.50' }],
      'list of subdocuments': [
        [{ n: Decimal128 }],
        [
          { _id: A, n: 1 },
          { _id: B, n: 2 },
        ],
        [{ _id: B, n: 3 }],
      ],
      mixed: [Mixed, { a: { b: 'c' } }, { a: { b: 'd' } }],
      'mixed with values of MongoDB': [
        Mixed,
        { by: new library.Types.ObjectId(A), at: new Date(1) },
        { by: 'nobody', at: 'never' },
      ],
    };

    describe.each(Object.entries(PATHS))('a path of the kind %s', (_, [path, first, second]) => {
      const rows = async () => {
        const Row = open().model('Row', new Schema({ value: path }));
        define(Row, { links: [{ rel: 'self', href: '/rows/{id}' }] });
        await Row.create([
          { _id: A, value: first },
          { _id: B, value: second },
        ]);
        return Row;
      };

      it.each(FORMATS)('is stored as it was after its own %s is read into it', async (format) => {
        const Row = await rows();
        const [before, row] = [await stored(Row, A), await Row.findById(A)];
        await hal.deserialize(Row, hal.serialize(row, { format }), { into: row }).save();
        expect(await stored(Row, A)).toStrictEqual(before);
      });

      it.each(FORMATS)('stores another value that is read from %s', async (format) => {
        const Row = await rows();
        const input = hal.serialize(await Row.findById(B), { format, fields: 'value' });
        await hal.deserialize(Row, input, { into: await Row.findById(A) }).save();
        expect((await stored(Row, A)).value).toStrictEqual((await stored(Row, B)).value);
      });

      it('is written from a lean row as from a document, but for the form of decimals', async () => {
        const Row = await rows();
        const lean = hal.serialize(await Row.findById(A).lean(), { type: Row });
        const withText = JSON.parse(lean, (_, value) => value?.$numberDecimal ?? value);
        expect(withText).toStrictEqual(JSON.parse(hal.serialize(await Row.findById(A))));
      });
    });

    it('does not run a setter again on a value that input leaves as it is', async () => {
      const Row = open().model('Row', new Schema({ value: { type: String, set: (text) => `${text}!` } }));
      define(Row, {});
      await Row.create({ _id: A, value: 'a' });
      const row = await Row.findById(A);
      await hal.deserialize(Row, hal.serialize(row), { into: row }).save();
      expect((await stored(Row, A)).value).toBe('a!');
    });

    const fleet = async () => {
      const db = open();
      const ref = { type: ObjectId, ref: 'Driver' };
      const drivers = new Schema({ name: String, licenceKey: String, pin: { type: String, select: false } });
      drivers.virtual('trips', { ref: 'Trip', localField: '_id', foreignField: 'driver' });
      const stops = new Schema({ town: String, gateCode: { type: String, select: false }, by: ref });
      const Driver = db.model('Driver', drivers);
      const Trip = db.model('Trip', new Schema({ to: String, driver: ref, crew: [ref], stops: [stops] }));
      define(Driver, { links: [{ rel: 'self', href: '/drivers/{id}' }], properties: { licenceKey: { hide: true } } });
      await Driver.create([
        { _id: A, name: 'Mo', licenceKey: 'classified', pin: 'classified' },
        { _id: B, name: 'Al', licenceKey: 'classified', pin: 'classified' },
      ]);
      const visits = [{ _id: A, town: 'Ely', gateCode: 'classified', by: B }];
      await Trip.create({ _id: A, to: 'Hull', driver: A, crew: [A, B], stops: visits });
      return { Driver, Trip };
    };

    it.each([
      [false, false],
      [false, true],
      [true, false],
      [true, true],
    ])('hides in what a query populates, with a defined parent: %s, lean: %s', async (isDefined, lean) => {
      const { Trip } = await fleet();
      if (isDefined) define(Trip, {});
      const trip = await Trip.findById(A).populate('driver crew stops.by', '+pin').lean(lean);
      for (const format of FORMATS) {
        const text = hal.serialize(trip, { format, ...(lean && { type: Trip }) });
        expect(text.match(/\/drivers\//g)).toHaveLength(4);
        expect(text).not.toContain('classified');
      }
    });

    it('links to a relation that is not loaded', async () => {
      const { Trip } = await fleet();
      define(Trip, { links: [{ rel: 'driver', of: 'driver' }] });
      const trip = await Trip.findById(A);
      expect(hal.toPlain(trip)).toMatchObject({ driver: A, _links: { driver: { href: `/drivers/${A}` } } });
    });

    it.each(['one', 'many', 'crew.lead', 'stops.by', 'locals'])(
      'hides in the lean rows that populate %s of a document',
      async (path) => {
        const db = open();
        const transform = (_, json) => void delete json.token;
        const card = new Schema({ pin: String }, { _id: false });
        const ref = { type: ObjectId, ref: 'Driver' };
        const drivers = new Schema(
          { name: String, key: String, token: String, boss: ref, card },
          { toJSON: { transform } },
        );
        const trips = new Schema(
          { name: String, one: ref, many: [ref], crew: { lead: ref }, stops: [{ by: ref }] },
          { toJSON: { virtuals: true } },
        );
        trips.virtual('locals', { ref: 'Driver', localField: 'name', foreignField: 'name' });
        const [Driver, Trip] = [db.model('Driver', drivers), db.model('Trip', trips)];
        define(Driver, { properties: { key: { hide: true } } });
        const held = Driver.schema.path('card');
        define(held.Constructor ?? held.caster, { properties: { pin: { hide: true } } });
        const secrets = { key: 'classified', token: 'classified', card: { pin: 'classified' } };
        await Driver.create([
          { _id: A, name: 'Mo', boss: B, ...secrets },
          { _id: B, name: 'Jo', ...secrets },
        ]);
        await Trip.create({ name: 'Mo', one: A, many: [A], crew: { lead: A }, stops: [{ by: A }] });
        const text = hal.serialize(await Trip.findOne().populate({ path, populate: 'boss', options: { lean: true } }));
        expect(text).toContain(`{"_id":"${A}","name":"Mo","boss":{"_id":"${B}","name":"Jo","card":{}},"card":{}}`);
      },
    );

    it.each(['on', 'stops.via'])(
      'hides in the lean rows that a subdocument names by the refPath %s',
      async (refPath) => {
        const db = open();
        const Driver = db.model('Driver', new Schema({ name: String, key: String }));
        const stops = [{ via: String, by: { type: ObjectId, refPath } }];
        const Trip = db.model('Trip', new Schema({ on: String, stops }));
        define(Driver, { properties: { key: { hide: true } } });
        await Driver.create({ _id: A, name: 'Mo', key: 'classified' });
        await Trip.create({ on: 'Driver', stops: [{ via: 'Driver', by: A }] });
        const row = await Trip.findOne().populate('stops.by').lean();
        const document = await Trip.findOne().populate({ path: 'stops.by', options: { lean: true } });
        for (const text of [hal.serialize(row, { type: Trip }), hal.serialize(document)]) {
          expect(text).toContain(`"by":{"_id":"${A}","name":"Mo"}`);
        }
      },
    );

    it('keeps what is hidden or was not selected when input is saved', async () => {
      const { Driver } = await fleet();
      const input = { name: 'Jo', licenceKey: 'forged', pin: 'forged' };
      await hal.deserialize(Driver, input, { into: await Driver.findById(A) }).save();
      expect(await stored(Driver, A)).toMatchObject({ name: 'Jo', licenceKey: 'classified', pin: 'classified' });
    });

    it.each(FORMATS)('keeps what was not selected in a subdocument that %s changes', async (format) => {
      const { Trip } = await fleet();
      define(Trip, {});
      const trip = await Trip.findById(A);
      await hal.deserialize(Trip, hal.serialize(trip, { format }).replace('Ely', 'Rye'), { into: trip }).save();
      expect((await stored(Trip, A)).stops).toMatchObject([{ town: 'Rye', gateCode: 'classified' }]);
    });

    it.each([false, true])(
      'stores a relation that input points elsewhere, when it is populated: %s',
      async (loaded) => {
        const { Driver, Trip } = await fleet();
        define(Trip, {});
        const trip = await Trip.findById(A).populate(loaded ? ['driver', 'crew'] : []);
        await hal.deserialize(Trip, { driver: B, crew: [B] }, { into: trip }).save();
        const { driver, crew } = await stored(Trip, A);
        expect([driver, ...crew].map(String)).toStrictEqual([B, B]);
        expect(await Driver.countDocuments()).toBe(2);
      },
    );
  });
});
