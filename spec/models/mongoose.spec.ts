import mongoose8 from 'mongoose';
import mongoose7 from 'mongoose7';
import mongoose9 from 'mongoose9';
import { describe, expect, it } from 'vitest';
import { define, GenericSerializer, HalSerializer } from 'represent-hal';
import { jsonSchema } from 'represent-hal/describe';
import { failureOf } from '../failure.js';

const hal = new HalSerializer({ strict: true });
const [A, B, C] = ['a', 'b', 'c'].map((digit) => digit.repeat(24));

describe.each([
  ['7', mongoose7],
  ['8', mongoose8],
  ['9', mongoose9],
])('Mongoose %s', (_, library: any) => {
  const { Schema } = library;
  const { ObjectId, Decimal128, UUID } = Schema.Types;
  const models = (schemas) => {
    const db = new library.Mongoose().createConnection();
    return Object.fromEntries(Object.entries(schemas).map(([name, schema]) => [name, db.model(name, schema)]));
  };
  const fleet = (tripOptions = {}) => {
    const { Driver, Trip } = models({
      Driver: new Schema({ name: String, licenceKey: String, pin: { type: String, select: false } }),
      Trip: new Schema(
        { to: String, driver: { type: ObjectId, ref: 'Driver' }, crew: [{ type: ObjectId, ref: 'Driver' }] },
        tripOptions,
      ),
    });
    define(Driver, { links: [{ rel: 'self', href: '/drivers/{id}' }], properties: { licenceKey: { hide: true } } });
    const driver = new Driver({ _id: A, name: 'Mo', licenceKey: 'K-417-X', pin: '9021' });
    return { Driver, Trip, driver, shown: { _id: A, name: 'Mo', _links: { self: { href: `/drivers/${A}` } } } };
  };
  it('writes what is populated in a lean row by its own rules, however the schema names the model', () => {
    const ref = { type: ObjectId, ref: 'Driver' };
    const schema = new Schema({
      on: String,
      byPath: { type: ObjectId, refPath: 'on' },
      byFunction: [{ type: ObjectId, ref: () => 'Driver' }],
      shifts: { type: Map, of: ref },
      log: { first: ref, pin: { type: String, select: false }, last: { by: ref } },
    });
    schema.virtual('crew', { ref: 'Driver', localField: '_id', foreignField: 'trip' });
    const { Driver, Trip } = models({ Driver: new Schema({ name: String, licenceKey: String }), Trip: schema });
    define(Driver, { properties: { licenceKey: { hide: true } } });
    define(Trip, {});
    const row = (driver, log = {}) => ({
      ...{ on: 'Driver', byPath: driver, byFunction: [driver], shifts: { early: driver }, crew: [driver] },
      log: { ...log, first: A, last: { by: driver } },
    });
    const lean = row({ name: 'Mo', licenceKey: 'K' }, { pin: '1' });
    expect(hal.toPlain(lean, { type: Trip })).toEqual(row({ name: 'Mo' }));
    expect(hal.toPlain(row(B), { type: Trip })).toEqual(row(B));
  });

  it('follows the definition of what a virtual holds, under a parent with none', () => {
    const schema = new Schema({ town: String }, { _id: false, toJSON: { virtuals: true } });
    schema.virtual('drivers', { ref: 'Driver', localField: 'town', foreignField: 'town' });
    schema.virtual('guest').get(function (this: any) {
      return this.$locals.guest;
    });
    const { Driver, Depot } = models({ Driver: new Schema({ name: String, licenceKey: String }), Depot: schema });
    define(Driver, { properties: { licenceKey: { hide: true } } });
    const driver = new Driver({ _id: A, name: 'Mo', licenceKey: 'K-417-X' });
    const [staffed, visited] = [new Depot({ drivers: [driver] }), new Depot()];
    visited.$locals.guest = driver;
    expect(hal.toPlain(staffed)).toStrictEqual({ drivers: [{ _id: A, name: 'Mo' }] });
    expect(hal.toPlain(visited)).toStrictEqual({ guest: { _id: A, name: 'Mo' } });
  });

  it('leaves the values of a lean row in their own form, unless their type is declared', () => {
    const paths = { price: Decimal128, scan: Buffer };
    const { Fare, Toll } = models({ Fare: new Schema({ ...paths, peak: paths }), Toll: new Schema(paths) });
    define(Fare, {});
    define(Toll, { properties: { price: { type: () => library.Types.Decimal128 }, scan: { type: () => Buffer } } });
    const scan = new library.mongo.Binary();
    scan.write(Buffer.of(1, 200), 0);
    const row = { price: new library.Types.Decimal128('1.50'), scan: new library.mongo.Binary(Buffer.of(1, 200)) };
    const own = { price: { $numberDecimal: '1.50' }, scan: 'Acg=' };
    expect(hal.toPlain({ ...row, peak: row }, { type: Fare })).toStrictEqual({ ...own, peak: own });
    expect(hal.toPlain({ ...row, scan }, { type: Toll })).toStrictEqual({ price: '1.50', scan: 'Acg=' });
  });

  const hideInSubdocuments = (Model, key) => {
    const classOf = (path) =>
      typeof path === 'function'
        ? path
        : path && classOf(path.caster ?? path.Constructor ?? path.embeddedSchemaType ?? path.$__schemaType);
    const classes = new Set(Object.values(Model.schema.paths).map(classOf).filter(Boolean));
    for (const one of classes) define(one, { properties: { [key]: { hide: true } } });
  };

  it.each([A, { name: 'Mo' }])('hides in the subdocuments of a nested object of a lean row, beside %j', (by) => {
    const gate = new Schema({ name: String, code: String }, { _id: false });
    const site = { by: { type: ObjectId, ref: 'Driver' }, one: gate, list: [gate], rows: [[gate]] };
    const { Depot } = models({
      Driver: new Schema({ name: String }),
      Depot: new Schema({ site: { ...site, map: { type: Map, of: gate }, lists: { type: Map, of: [gate] } } }),
    });
    hideInSubdocuments(Depot, 'code');
    const row = (one) => ({ site: { by, one, list: [one], rows: [[one]], map: { a: one }, lists: { a: [one] } } });
    expect(hal.toPlain(row({ name: 'N', code: '1' }), { type: Depot })).toStrictEqual(row({ name: 'N' }));
  });

  it('hides in the subdocuments of a lean row, in any lists and maps', () => {
    const gate = new Schema({ name: String, code: String }, { _id: false });
    const paths = { list: [gate], rows: [[gate]], map: { type: Map, of: gate }, lists: { type: Map, of: [gate] } };
    const { Depot } = models({ Depot: new Schema(paths) });
    hideInSubdocuments(Depot, 'code');
    const row = (one) => ({ list: [one], rows: [[one]], map: { a: one }, lists: { a: [one] } });
    expect(hal.toPlain(row({ name: 'N', code: '1' }), { type: Depot })).toStrictEqual(row({ name: 'N' }));
  });

  it('takes the rules of a loaded class, or of a model on another connection, through extends', () => {
    class Guest {}
    define(Guest, { properties: { pin: { hide: true } } });
    const schema = new Schema({ name: String, pin: String }, { _id: false }).loadClass(Guest);
    const [{ Guest: Here }, { Guest: There }] = [models({ Guest: schema }), models({ Guest: schema })];
    define(Here, { extends: Guest });
    define(There, { extends: Here });
    for (const Model of [Here, There]) {
      expect(hal.toPlain(new Model({ name: 'Mo', pin: '1' }))).toStrictEqual({ name: 'Mo' });
      expect(hal.deserialize(Model, { pin: '1' }).pin).toBeUndefined();
    }
  });

  it('hides in what is populated in a lean row, in any lists and maps', () => {
    const ref = { type: ObjectId, ref: 'Driver' };
    const paths = { rows: [[ref]], lists: { type: Map, of: [ref] }, maps: [{ type: Map, of: ref }] };
    const { Driver, Trip } = models({
      Driver: new Schema({ name: String, licenceKey: String }),
      Trip: new Schema({ ...paths, log: paths }),
    });
    define(Driver, { properties: { licenceKey: { hide: true } } });
    const held = (one) => ({ rows: [[one]], lists: { a: [one] }, maps: [{ a: one }] });
    const row = (one) => ({ ...held(one), log: held(one) });
    expect(hal.toPlain(row({ name: 'Mo', licenceKey: 'K' }), { type: Trip })).toStrictEqual(row({ name: 'Mo' }));
    expect(hal.toPlain(row(B), { type: Trip })).toStrictEqual(row(B));
  });

  it('hides in the one item that $unwind leaves of a list', () => {
    const { Driver, Trip } = models({
      Driver: new Schema({ name: String, licenceKey: String }),
      Trip: new Schema({
        crew: [{ type: ObjectId, ref: 'Driver' }],
        stops: [{ name: String, licenceKey: { type: String, select: false } }],
      }),
    });
    define(Driver, { properties: { licenceKey: { hide: true } } });
    const row = (one) => ({ crew: one, stops: one });
    expect(hal.toPlain(row({ name: 'Mo', licenceKey: 'K' }), { type: Trip })).toStrictEqual(row({ name: 'Mo' }));
  });

  it('writes a lean row by the rules of its discriminator', () => {
    const { Driver } = fleet();
    const Pilot = Driver.discriminator('Pilot', new Schema({ rank: Number, medical: String }));
    define(Pilot, { properties: { medical: { hide: true } } });
    const rows = [{ _id: A }, { _id: B, __t: 'Pilot', rank: 2, medical: 'classified', licenceKey: 'classified' }];
    const text = hal.serialize(rows, { type: Driver });
    expect(text).toContain('"rank":2');
    expect(text).not.toContain('classified');
  });

  it('applies the rules of a row that a subdocument names by refPath', () => {
    const { Driver, Trip } = models({
      Driver: new Schema({ name: String, licenceKey: String }),
      Trip: new Schema({ notes: [{ on: String, by: { type: ObjectId, refPath: 'notes.on' } }] }),
    });
    define(Driver, { properties: { licenceKey: { hide: true } } });
    const row = (by) => ({ notes: [{ on: 'Driver', by }] });
    expect(hal.toPlain(row({ name: 'Mo', licenceKey: 'K' }), { type: Trip })).toStrictEqual(row({ name: 'Mo' }));
  });

  it.each([
    ['the root', 'on'],
    ['a nested object of the root', 'log.on'],
    ['an enclosing item', 'legs.via'],
    ['a function of the path', (_, path) => path.replace('notes.by', 'via')],
  ])('applies the rules of a row whose refPath leads out of its subdocument, to %s', (_, refPath) => {
    const notes = [{ on: String, by: { type: ObjectId, refPath } }];
    const { Driver, Trip } = models({
      Driver: new Schema({ name: String, licenceKey: String }),
      Trip: new Schema({ on: String, log: { on: String }, legs: [{ via: String, notes }] }),
    });
    define(Driver, { properties: { licenceKey: { hide: true } } });
    const on = 'Driver';
    const row = (by) => ({ on, log: { on }, legs: [{ via: on, notes: [{ on: 'Trip', by }] }] });
    expect(hal.toPlain(row({ name: 'Mo', licenceKey: 'K' }), { type: Trip })).toStrictEqual(row({ name: 'Mo' }));
  });

  it('reads a subdocument that starts empty', () => {
    const prefs = { type: new Schema({ size: Number }, { _id: false }), default: () => ({}) };
    const { User } = models({ User: new Schema({ prefs }) });
    define(User, { properties: { password: { hide: true } } });
    expect(hal.deserialize(User, { prefs: { size: '3' } }).prefs.size).toBe(3);
  });

  it('takes a rule for an absent field beside another word', () => {
    const { User } = models({ User: new Schema({ passport: String }, { _id: false }) });
    define(User, { properties: { password: { hide: true } } });
    expect(hal.toPlain(new User({ passport: 'P' }))).toStrictEqual({ passport: 'P' });
  });

  it('reads an object that is nested twice', () => {
    const { Depot } = models({ Depot: new Schema({ site: { geo: { lat: Number } } }) });
    define(Depot, {});
    expect(hal.deserialize(Depot, { site: { geo: { lat: '51' } } })).toHaveProperty('site.geo.lat', 51);
  });

  /** What `save()` sends to the server. */
  const saved = async (document) => {
    let sent;
    document.constructor.collection.updateOne = async (_filter, update) => ((sent = update), { matchedCount: 1 });
    await document.save();
    return sent;
  };

  it('writes its paths and id, and neither internals nor what is hidden', () => {
    const { Driver, driver, shown } = fleet();
    expect(hal.toPlain(driver)).toStrictEqual(shown);
    expect(hal.toPlain(Driver.hydrate({ ...driver.toObject(), __v: 3 }))).toStrictEqual(shown);
    expect(hal.serialize(driver, { format: 'xml' })).toContain(`<name>Mo</name><_id>${A}</_id></resource>`);
  });

  it.each([false, true])('follows the definition of what is populated, when the parent has one: %s', (isDefined) => {
    const { Trip, driver, shown } = fleet();
    if (isDefined) define(Trip, {});
    const trip = new Trip({ _id: B, driver, crew: [driver] });
    expect(hal.toPlain(trip)).toStrictEqual({ _id: B, driver: shown, crew: [shown] });
    expect(new GenericSerializer().serialize([{ trip }])).not.toMatch(/K-417|9021/);
  });

  it('follows the definitions of subdocuments, in lists and maps too', () => {
    const person = () => new Schema({ name: String, code: String }, { _id: false });
    const { Garage } = models({
      Garage: new Schema({ site: { owner: person() }, staff: [person()], desks: { type: Map, of: person() } }),
    });
    const mo = { name: 'Mo', code: '417' };
    const garage = new Garage({ _id: A, site: { owner: mo }, staff: [mo], desks: { front: mo } });
    for (const one of [garage.site.owner, garage.staff[0], garage.desks.get('front')]) {
      define(one.constructor, { properties: { code: { hide: true } } });
    }
    const shown = { name: 'Mo' };
    expect(hal.toPlain(garage)).toStrictEqual({
      _id: A,
      site: { owner: shown },
      staff: [shown],
      desks: { front: shown },
    });
  });

  it('is written as its toJSON has it when nothing in it has a definition', () => {
    const { Note } = models({ Note: new Schema({ pin: { type: String, select: false }, scan: Buffer }) });
    const note = Note.hydrate({ _id: A, pin: '1', scan: Buffer.from('hi'), __v: 0 });
    expect(hal.serialize(note)).toBe(JSON.stringify(note));
  });

  it('keeps select: false hidden at any depth, until a definition shows it', () => {
    const secret = { type: String, select: false };
    const { User } = models({
      User: new Schema({
        pin: secret,
        codes: [secret],
        home: { town: String, gate: secret },
        car: new Schema({ key: secret }, { _id: false, minimize: false }),
      }),
    });
    const user = new User({ _id: A, pin: '1', codes: ['2'], home: { town: 'Ely', gate: '3' }, car: { key: '4' } });
    define(User, {});
    expect(hal.toPlain(user)).toStrictEqual({ _id: A, home: { town: 'Ely' }, car: {} });
    expect(hal.toPlain(user.toObject(), { type: User })).toStrictEqual({ _id: A, home: { town: 'Ely' }, car: {} });
    define(User, { properties: { pin: { show: true } } });
    expect(hal.toPlain(user).pin).toBe('1');
  });

  it('keeps what its own toJSON removes, masks and adds', () => {
    const transform = (_, { _id, token, card, email, ...rest }) => {
      void token;
      return { id: String(_id), ...rest, card: card && `*${card.slice(-2)}`, ...(rest.listed && { email }) };
    };
    const { User } = models({
      User: new Schema({ token: String, card: String, email: String, listed: Boolean }, { toJSON: { transform } }),
    });
    define(User, { properties: { token: { name: 'jwt' } } });
    const user = new User({ _id: A, token: 't', card: '4111', email: 'mo@example.org', listed: false });
    expect(hal.toPlain(user)).toStrictEqual({ id: A, listed: false, card: '*11' });
    user.listed = true;
    expect(hal.toPlain(user)).toStrictEqual({ id: A, listed: true, card: '*11', email: 'mo@example.org' });
    expect(Object.keys(jsonSchema(hal, User).properties).sort()).toStrictEqual(['card', 'email', 'id', 'listed']);
    expect(hal.deserialize(User, { jwt: 'x', token: 'x', card: '1' }).token).toBeUndefined();
  });

  it("keeps out of a child what the parent's toJSON removes from it", () => {
    const transform = (_, json) => (delete json.driver.name, json);
    const { Trip, driver, shown } = fleet({ toJSON: { transform } });
    const [trip, alone] = hal.toPlain([new Trip({ driver }), driver])._embedded.items;
    expect([trip.driver, alone]).toStrictEqual([{ _id: A, _links: shown._links }, shown]);
  });

  it('drops a hidden field from a child that toJSON has moved, and refuses one that it has renamed', () => {
    const moved = fleet({ toJSON: { transform: (_, { driver }) => ({ chauffeur: driver }) } });
    expect(hal.toPlain(new moved.Trip({ driver: moved.driver }))).toStrictEqual({ chauffeur: { _id: A, name: 'Mo' } });
    const renamed = fleet({ toJSON: { transform: (_, { driver }) => ({ to: driver.licenceKey }) } });
    expect(failureOf(() => hal.serialize(new renamed.Trip({ driver: renamed.driver }))).code).toBe('hidden_value');
    expect(renamed.driver.licenceKey).toBe('K-417-X');
  });

  it('links to a relation that is not populated, and embeds one that is', () => {
    const { Trip, driver, shown } = fleet();
    define(Trip, {
      links: [
        { rel: 'driver', of: 'driver' },
        { rel: 'log', href: '/logs/{driver}' },
      ],
      properties: { driver: { embedded: true }, crew: { hide: true } },
    });
    const _links = { driver: { href: `/drivers/${A}` }, log: { href: `/logs/${A}` } };
    expect(hal.toPlain(new Trip({ _id: B, driver: A }))).toStrictEqual({ _id: B, _links });
    expect(hal.toPlain(new Trip({ _id: B, driver }))).toStrictEqual({ _id: B, _links, _embedded: { driver: shown } });
    expect(hal.toPlain(new Trip({ _id: B }))).toStrictEqual({ _id: B });
  });

  it('applies the rules of a populated model to lean rows', () => {
    const { Trip, driver, shown } = fleet();
    const row = { _id: B, driver: driver.toObject(), crew: [driver._id], __v: 0 };
    expect(hal.toPlain(row, { type: Trip })).toStrictEqual({ _id: B, driver: shown, crew: [A] });
  });

  it('applies a rule on an alias to its path, and refuses a misspelt or dotted one', () => {
    const schema = () =>
      new Schema({ pw: { type: String, alias: 'password' }, securityCode: String, home: { gate: String } });
    const { One, Two, Three } = models({ One: schema(), Two: schema(), Three: schema() });
    define(One, { properties: { password: { hide: true }, id: { hide: true } } });
    define(Two, { properties: { securtyCode: { hide: true } } });
    define(Three, { properties: { 'home.gate': { hide: true } } });
    expect(hal.toPlain(new One({ password: 'x', securityCode: '1' }))).toStrictEqual({ securityCode: '1' });
    expect(() => hal.serialize(new Two({ securityCode: '1' }))).toThrow(/securtyCode/);
    expect(() => hal.serialize(new Three({ home: { gate: '1' } }))).toThrow(/home\.gate/);
  });

  it.each(['json', 'xml'] as const)('reads every kind of path back from %s', (format) => {
    const { Meter } = models({
      Owner: new Schema({}),
      Meter: new Schema({
        ...{ count: Number, live: Boolean, at: Date, big: BigInt, price: Decimal128, scan: Buffer, serial: UUID },
        ...{ tags: [Number], place: { floor: Number, mark: Buffer }, parts: [{ size: Number }] },
        ...{ rates: { type: Map, of: Number }, owner: { type: ObjectId, ref: 'Owner' } },
      }),
    });
    define(Meter, {});
    const meter = new Meter({
      ...{ count: 3, live: false, at: new Date(0), big: 2n ** 60n, price: '1.50', scan: Buffer.from([0, 255]) },
      ...{ serial: '09190f70-3d30-11e5-8814-0f4df9a59c41', tags: [4], place: { floor: 2, mark: Buffer.from('a') } },
      ...{ parts: [{ size: 5 }], rates: { day: 7 }, owner: C },
    });
    const text = hal.serialize(meter, { format });
    expect(hal.toPlain(meter)).toMatchObject({
      price: '1.50',
      scan: 'AP8=',
      serial: '09190f70-3d30-11e5-8814-0f4df9a59c41',
    });
    expect(hal.deserialize(Meter, text, { unknown: 'error' }).toJSON()).toStrictEqual(meter.toJSON());
    expect(
      failureOf(() => hal.deserialize(Meter, { count: 'x', owner: 'y' })).issues.map(({ path }) => path),
    ).toStrictEqual(['count', 'owner']);
    const stored = Meter.hydrate(meter.toObject());
    hal.deserialize(Meter, text, { into: stored });
    expect(stored.modifiedPaths()).toStrictEqual([]);
  });

  it('updates a document so that save() stores just the change', async () => {
    const { Van } = models({
      Van: new Schema({
        ...{ seats: Number, insured: Boolean, extra: {}, doors: [{ side: String, width: Number }] },
        home: { town: String, gate: { type: String, select: false } },
      }),
    });
    define(Van, { properties: { insured: { hide: true } } });
    const van = Van.hydrate({
      _id: A,
      seats: 2,
      extra: { a: 1 },
      doors: [{ _id: B, side: 'l', width: 1 }],
      home: { town: 'Ely', gate: '3' },
    });
    const body = {
      seats: 3,
      insured: true,
      extra: { b: 2 },
      doors: [{ _id: B, width: 9 }],
      home: { town: 'Rye', gate: 'x' },
    };
    hal.deserialize(Van, body, { into: van, merge: true });
    expect((await saved(van)).$set).toStrictEqual({
      seats: 3,
      extra: { a: 1, b: 2 },
      'doors.0.width': 9,
      'home.town': 'Rye',
    });
    expect(failureOf(() => hal.deserialize(Van, { _id: C, seats: 4 }, { into: van })).name).toBe('ValidationError');
    expect([van.id, van.seats]).toStrictEqual([A, 3]);
  });

  it('may hand itself to the serializer in its toJSON', () => {
    const schema = new Schema({ name: String, key: String });
    schema.methods.toJSON = function () {
      return hal.toPlain(this);
    };
    const { User } = models({ User: schema });
    define(User, { links: [{ rel: 'self', href: '/me' }], properties: { key: { hide: true } } });
    const user = new User({ _id: A, name: 'Mo', key: 'k' });
    const text = `{"_id":"${A}","name":"Mo","_links":{"self":{"href":"/me"}}}`;
    expect([JSON.stringify(user), hal.serialize(user)].map((one) => JSON.parse(one))).toStrictEqual([
      JSON.parse(text),
      JSON.parse(text),
    ]);
  });

  it('points a relation at another id', async () => {
    const { Trip } = fleet();
    const trip = Trip.hydrate({ _id: B, driver: A, crew: [] });
    hal.deserialize(Trip, { driver: C }, { into: trip });
    expect(String((await saved(trip)).$set.driver)).toBe(C);
  });

  it('reads a link to a related document as its id, and never stores an id that it made up', () => {
    const { Trip } = fleet();
    const link = { _links: { self: { href: `https://api.example/v1/drivers/${C}` } } };
    for (const driver of [`/drivers/${C}`, link, { _id: C, name: 'Al' }]) {
      expect(String(hal.deserialize(Trip, { driver }).toObject({ depopulate: true }).driver)).toBe(C);
    }
    const into = Trip.hydrate({ _id: B, driver: A });
    for (const driver of [`/trips/${C}`, { name: 'Al' }]) {
      expect(failureOf(() => hal.deserialize(Trip, { driver }, { into })).issues).toMatchObject([{ path: 'driver' }]);
    }
    expect(String(into.driver)).toBe(A);
  });

  it('describes its paths, and no hidden one', () => {
    const { Driver } = fleet();
    const { title, properties } = jsonSchema(hal, Driver);
    expect([title, Object.keys(properties)]).toStrictEqual(['Driver', ['name', '_id', '_links']]);
    expect(properties.name).toStrictEqual({ type: ['string', 'null'] });
  });

  it('keeps a nested path that its toJSON removes out of lean rows, schemas and input', () => {
    const transform = (_, json) => void delete json.local.password;
    const { User } = models({
      User: new Schema({ local: { email: String, password: String } }, { toJSON: { transform } }),
    });
    define(User, {});
    const row = { _id: A, local: { email: 'a', password: 'secret' } };
    expect(hal.toPlain(row, { type: User })).toStrictEqual({ _id: A, local: { email: 'a' } });
    expect(JSON.stringify(jsonSchema(hal, User))).not.toContain('password');
    for (const local of [{ email: 'b' }, { email: 'b', password: 'forged' }]) {
      const user = hal.deserialize(User, { local }, { into: User.hydrate(structuredClone(row)) });
      expect(user.getChanges()).toStrictEqual({ $set: { 'local.email': 'b' } });
    }
  });

  it.each([{ crew: { lead: 'x' } }, { token: 'x' }, { stock: { 'a.b': 1 } }])(
    'refuses %j, which it cannot cast',
    (input) => {
      const lead = { type: ObjectId, ref: 'Depot' };
      const { Depot } = models({
        Depot: new Schema({ crew: { lead }, token: UUID, stock: { type: Map, of: Number } }),
      });
      define(Depot, {});
      expect(() => hal.deserialize(Depot, input)).toThrow(
        expect.objectContaining({
          name: 'ValidationError',
          issues: [expect.objectContaining({ path: Object.keys(input)[0] })],
        }),
      );
    },
  );

  it('gives a lean row the id that its toJSON makes of _id', () => {
    const transform = (_, { _id, ...rest }) => ({ ...rest, id: String(_id) });
    const { Town } = models({ Town: new Schema({ name: String }, { toJSON: { transform } }) });
    define(Town, {});
    const row = { _id: new library.Types.ObjectId(A), name: 'Ely' };
    expect(hal.toPlain(row, { type: Town })).toStrictEqual({ name: 'Ely', id: A });
  });

  it.each(['json', 'xml'] as const)(
    'gives nested objects and subdocuments the names that it reads from %s',
    (format) => {
      const stop = new Schema({ townName: String, atGate: { gateCode: String } }, { _id: false });
      const { Trip } = models({
        Trip: new Schema({ nextLeg: { fromPort: { portName: String } }, allStops: [stop], rawData: {} }),
      });
      define(Trip, {});
      const snake = new HalSerializer({ naming: 'snake_case' });
      const row = {
        _id: A,
        nextLeg: { fromPort: { portName: 'a' } },
        allStops: [{ townName: 'b', atGate: { gateCode: 'c' } }],
        rawData: { asIs: 'd' },
      };
      const trip = new Trip(row);
      const named = {
        _id: A,
        next_leg: { from_port: { port_name: 'a' } },
        all_stops: [{ town_name: 'b', at_gate: { gate_code: 'c' } }],
        raw_data: { asIs: 'd' },
      };
      expect(snake.toPlain(trip)).toStrictEqual(named);
      expect(snake.toPlain(row, { type: Trip })).toStrictEqual(named);
      expect(snake.deserialize(Trip, snake.serialize(trip, { format })).toObject()).toStrictEqual(trip.toObject());
    },
  );

  it.each(['json', 'xml'] as const)("reads the paths that a subdocument's discriminator adds from %s", (format) => {
    const event = new Schema({ note: String }, { discriminatorKey: 'kind', _id: false });
    const schema = new Schema({ last: event, events: [event] });
    for (const path of ['last', 'events']) {
      schema
        .path(path)
        .discriminator('Click', new Schema({ x: Number, pin: { type: String, select: false } }, { _id: false }));
    }
    const { Log } = models({ Log: schema });
    define(Log, {});
    const rowWith = (more) => ({
      _id: A,
      last: { kind: 'Click', x: 1, ...more },
      events: [{ note: 'a' }, { kind: 'Click', x: 2, ...more }],
    });
    const log = Log.hydrate(rowWith({ pin: '9021' }));
    const text = hal.serialize(log, { format });
    expect(hal.toPlain(rowWith({ pin: '9021' }), { type: Log })).toStrictEqual(rowWith({}));
    expect(hal.deserialize(Log, text).toObject()).toStrictEqual(new Log(rowWith({})).toObject());
    hal.deserialize(Log, text.replace(/(x\W+)1/, '$15'), { into: log });
    expect(log.getChanges()).toStrictEqual({ $set: { 'last.x': 5 } });
    expect(JSON.stringify(jsonSchema(hal, Log))).toMatch(/^(?!.*pin).*"x"/);
  });

  it('takes the model of a path with no ref from the definition, whether or not it is populated', () => {
    const { Driver, shown } = fleet();
    const { Van } = models({ Van: new Schema({ driver: ObjectId }, { _id: false }) });
    define(Van, { properties: { driver: { type: () => Driver } } });
    const driver = new library.Types.ObjectId(A);
    expect(hal.toPlain({ driver: { _id: A, name: 'Mo', licenceKey: 'K-417-X' } }, { type: Van })).toStrictEqual({
      driver: shown,
    });
    for (const van of [{ driver }, new Van({ driver })])
      expect(hal.toPlain(van, { type: Van })).toStrictEqual({ driver: A });
  });
});
