import * as pg from 'drizzle-orm/pg-core';
import { HalSerializer } from 'represent-hal';
import { tableShape } from 'represent-hal/drizzle';
import { describe, expect, it } from 'vitest';

const mood = pg.pgEnum('mood', ['calm', 'stormy']);
const ships = pg.pgTable('ships', {
  id: pg.serial().primaryKey(),
  name: pg.varchar({ length: 5 }).notNull(),
  tons: pg.bigint({ mode: 'bigint' }),
  price: pg.numeric(),
  afloat: pg.boolean().notNull().default(true),
  mood: mood(),
  built: pg.date({ mode: 'date' }),
  seen: pg.timestamp(),
  ports: pg.integer().array(),
  extra: pg.jsonb(),
  code: pg.text().notNull(),
});
const ship = tableShape(ships, {
  name: 'Ship',
  links: [{ rel: 'self', href: '/ships/{id}' }],
  properties: { code: { hide: true } },
});
const hal = new HalSerializer();
const row = {
  ...{ id: 1, name: 'Tern', tons: 9007199254740993n, price: '20.50', afloat: false, mood: 'calm' as const },
  ...{
    built: new Date('2031-03-09Z'),
    seen: new Date('2031-03-09T08:15Z'),
    ports: [4],
    extra: { crew: '3' },
    code: 'x',
  },
};

describe('tableShape', () => {
  it('writes the columns by their types, and nothing else that a row has', () => {
    expect(hal.serialize({ ...row, joined: 'secret' } as typeof row, { type: ship })).toBe(
      '{"id":1,"name":"Tern","tons":9007199254740993,"price":"20.50","afloat":false,"mood":"calm","built":"2031-03-09",' +
        '"seen":"2031-03-09T08:15:00.000Z","ports":[4],"extra":{"crew":"3"},"_links":{"self":{"href":"/ships/1"}}}',
    );
  });

  it.each(['json', 'xml'] as const)(
    'reads %s into the types of the columns, without the id or what is hidden',
    (format) => {
      const settable = Object.fromEntries(Object.entries(row).filter(([key]) => key !== 'id' && key !== 'code'));
      expect(hal.deserialize(ship, hal.serialize(row, { type: ship, format }))).toStrictEqual(settable);
    },
  );

  it.each([
    [{}, 'name required'],
    [{ name: 'Petrel' }, 'name too_long'],
    [{ name: 'Tern', mood: 'grim' }, 'mood invalid_type'],
  ])('holds %j to the constraints of the columns', (input, issue) => {
    const [path, code] = issue.split(' ');
    expect(() => hal.deserialize(ship, input)).toThrow(
      expect.objectContaining({ issues: [expect.objectContaining({ path, code })] }),
    );
  });

  it("shows only what is marked, under the policy 'all'", () => {
    const brief = tableShape(ships, { exclusionPolicy: 'all', properties: { name: { show: true, name: 'title' } } });
    expect(hal.toPlain(row, { type: brief })).toStrictEqual({ title: 'Tern' });
  });

  it('reads a write-only column and never writes it', () => {
    const guarded = tableShape(ships, { properties: { code: { writeOnly: true } } });
    expect(hal.deserialize(guarded, { name: 'Tern', code: 'x' })).toStrictEqual({ name: 'Tern', code: 'x' });
    expect(hal.toPlain(row, { type: guarded })).not.toHaveProperty('code');
  });

  it('refuses a misspelt column, which would leave the real one shown', () => {
    expect(() => tableShape(ships, { properties: { cdoe: { hide: true } } } as object)).toThrow(
      'ships.cdoe is no column',
    );
  });
});
