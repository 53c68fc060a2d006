import { createApi } from 'represent-hal/api';
import { combineStores } from 'represent-hal/store';
import { typeormStore } from 'represent-hal/typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { clientOf, type Client } from '../../api/rental.js';
import { ENGINES, startDatabase, type TestDatabase } from './databases.js';
import { entity, id, idsIn } from './served.js';

const orNull = (convert: (value: any) => unknown) => (value: unknown) =>
  value === null || value === undefined ? value : convert(value);
const converted = (type: any, to: (value: any) => unknown, from: (value: any) => unknown) => ({
  type,
  nullable: true,
  transformer: { to: orNull(to), from: orNull(from) },
});

class Code {
  constructor(readonly text: string) {}
  toJSON = () => this.text;
  toString = () => this.text;
}

describe.each(ENGINES)('columns with transformers on %s', (engine) => {
  let salt = 10;
  const columns = {
    id,
    lit: converted(
      String,
      (flag) => (flag ? 'Y' : 'N'),
      (text) => text === 'Y',
    ),
    serial: converted(String, String, BigInt),
    price: converted(
      Number,
      (euros) => euros * 100,
      (cents) => cents / 100,
    ),
    debt: converted(
      Number,
      (amount) => -amount,
      (amount) => -amount,
    ),
    seen: converted(
      'bigint',
      (date) => date.getTime(),
      (time) => new Date(Number(time)),
    ),
    secret: converted(
      String,
      (text) => `${salt++}:${btoa(text)}`,
      (text) => atob(text.split(':')[1] ?? ''),
    ),
    extra: converted(String, JSON.stringify, JSON.parse),
  };
  const names = Object.keys(columns);
  const Meter = entity('Meter', { columns }, { routes: [{ crud: '/meters', filters: names, sort: names }] });
  const lower = { to: (text: string) => text.toLowerCase(), from: (text: string) => text };
  const Member = entity('Member', { columns: { id, mail: { type: String, nullable: true, transformer: lower } } });
  const code = { ...converted(String, String, (text) => new Code(text)), nullable: false, primary: true };
  const Coupon = entity('Coupon', { columns: { id: code, name: { type: String } } }, { id: 'id' });
  const classes = [Meter, Member, Coupon];
  let database: TestDatabase, send: Client;

  beforeAll(async () => {
    database = await startDatabase(
      engine,
      classes.map(({ schema }) => schema),
    );
    const store = combineStores(typeormStore(database.source));
    send = clientOf(createApi({ classes, store, scope: () => undefined }));
    await send('POST /meters', {
      lit: true,
      serial: 10,
      price: 2,
      debt: 5,
      seen: '2030-01-02T03:04:05.678Z',
      secret: 'zoo',
    });
    await send('POST /meters', { lit: false, serial: 9, debt: 3, secret: 'ant', extra: { a: 1 } });
    await database.source.query('UPDATE meter SET price = 1999 WHERE id = 2');
  });
  afterAll(() => database.close());

  it.each([
    ['lit=false', [2]],
    ['serial.gt=9', [1]],
    ['sort=serial', [2, 1]],
    ['price=19.99', [2]],
    ['price.lte=19.99', [1, 2]],
    ['debt.gt=4', [1]],
    ['sort=debt', [2, 1]],
    ['seen=2030-01-02T03:04:05.678Z', [1]],
    ['seen.lt=2031-01-01T00:00:00Z', [1]],
    ['secret=ant', [2]],
    ['secret.contains=oo', [1]],
    ['sort=secret', [2, 1]],
    ['extra={"a":1}', [2]],
  ])('answers %s by the values that are shown', async (query, ids) => {
    expect(idsIn(await send(`GET /meters?${query}`))).toStrictEqual(ids);
  });

  it('leaves a conversion that keeps the order to the database', async () => {
    await send('GET /meters?price.gt=1&sort=-seen');
    database.statements.length = 0;
    expect(idsIn(await send('GET /meters?price.gt=1&sort=-seen&count=false'))).toStrictEqual([1, 2]);
    expect(database.statements).toHaveLength(1);
  });

  it('refuses a value that a conversion throws for, on its way in or back', async () => {
    await send('POST /member', { mail: 'Ann@example.org' });
    const answers = [
      await send('POST /member', {}),
      await send('PATCH /member/1', { mail: null }),
      await send('PATCH /meters/1', { serial: 'x' }),
    ];
    expect(answers.map(({ status, body }) => [status, body.detail])).toStrictEqual([
      [422, 'Member.mail must have a value.'],
      [422, 'Member.mail must have a value.'],
      [422, 'Meter.serial has a value that the database does not accept.'],
    ]);
    expect(idsIn(await send('GET /member?mail=ANN@example.org'))).toStrictEqual([1]);
  });

  it('writes a row whose id is an object', async () => {
    await send('POST /coupon', { id: 'a', name: 'old' });
    expect((await send('PATCH /coupon/a', { name: 'new' })).body.name).toBe('new');
    expect([(await send('DELETE /coupon/a')).status, (await send('GET /coupon/a')).status]).toStrictEqual([204, 404]);
  });
});
