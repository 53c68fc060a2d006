import 'reflect-metadata';
import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { describe, expect, it } from 'vitest';
import { define, Define, ExclusionPolicy, HalSerializer, Hide, Link, Property, ReadOnly } from 'represent-hal';
import { shape, Show, View } from 'represent-hal';
import { parseDefinitions } from 'represent-hal/config';

const hal = new HalSerializer();

@Link('self', '/members/{id}')
class Member {
  @ReadOnly() id = 1;
  @Property({ name: 'full_name', required: true }) name = 'Mo';
  @Property({ type: 'string' }) role = 'user';
  @Hide() pin = 'secret pin';
  @Hide() token;
  @View('staff') note = 'secret note';
  @Property({ getter: 'masked' }) iban = 'secret iban';
  masked() {
    return this.iban?.slice(-4);
  }
}

@ExclusionPolicy('all')
class Vault {
  @Show() label = 'A';
  combination = 'secret combination';
}

class Paging {
  page = 1;
}

const _links = { self: { href: '/members/1' } };

describe('a class that Nest maps from another', () => {
  const all = { id: 1, name: 'Mo', role: 'user', iban: 'iban' };

  it.each([
    ['PartialType', PartialType(Member), all],
    ['PickType', PickType(Member, ['name', 'pin']), { name: 'Mo' }],
    ['OmitType', OmitType(Member, ['id', 'role']), { name: 'Mo', iban: 'iban' }],
    ['IntersectionType', IntersectionType(Paging, Member), { page: 1, ...all }],
    ['two of them', PartialType(OmitType(Member, ['id', 'role'])), { name: 'Mo', iban: 'iban' }],
    ['policy all', PartialType(Vault), { label: 'A' }],
    ['two policies', IntersectionType(Vault, Paging), { label: 'A', page: 1 }],
    ['a source with no definition', PartialType(Paging), { page: 1 }],
  ])('keeps only the restrictions, with no extends: %s', (_, Base, expected) => {
    class Dto extends Base {}
    expect(hal.toPlain(new Dto())).toStrictEqual(expected);
    expect(hal.toPlain([new Base()])).toStrictEqual({ _embedded: { items: [expected] } });
  });

  it('hides what is copied onto it, whether or not it was left out', () => {
    class Dto extends OmitType(Member, ['pin', 'note']) {}
    const member = Object.assign(new Member(), { token: 'secret token' });
    expect(hal.toPlain(Object.assign(new Dto(), member))).toStrictEqual(all);
  });

  it('reads a field that it declares anew', () => {
    class Dto extends OmitType(Member, ['pin']) {
      pin = '';
    }
    expect(hal.deserialize(Dto, { pin: '1234', id: 9 })).toMatchObject({ pin: '1234', id: 1 });
  });

  it('has all rules with extends, but nothing is required of a partial one', () => {
    @Define({ extends: Member })
    class Dto extends PartialType(Member) {}
    expect(hal.toPlain(new Dto())).toStrictEqual({ id: 1, full_name: 'Mo', role: 'user', iban: 'iban', _links });
    expect({ ...hal.deserialize(Dto, { role: 'guest', pin: 'x', iban: 'i' }) }).toStrictEqual({
      ...{ ...new Dto(), role: 'guest', iban: 'i' },
    });
  });

  it('does not get back through extends what it leaves out', () => {
    @Define({ extends: () => Member })
    class Dto extends OmitType(Member, ['id', 'role']) {}
    expect(hal.toPlain(new Dto())).toStrictEqual({ full_name: 'Mo', iban: 'iban' });
    expect(hal.deserialize(Dto, { full_name: 'Al', role: 'admin' })).not.toHaveProperty('role');
    expect(() => hal.deserialize(Dto, {})).toThrow('full_name is required');
  });

  it.each([(Source) => PartialType(Source), (Source) => IntersectionType(Paging, Source)])(
    'needs extends where the source cannot be made without arguments',
    (map) => {
      class Account {
        @Hide() pin;
        constructor({ pin }) {
          this.pin = pin;
        }
      }
      class Dto extends map(Account) {}
      const dto = Object.assign(new Dto(), { page: 1, pin: 'secret' });
      expect(() => hal.serialize(dto)).toThrow(/Dto is built on .* Name the source/);
      define(Dto, { extends: Account });
      expect(hal.toPlain(dto)).toStrictEqual({ page: 1 });
    },
  );

  it('is examined without a trace', () => {
    const builtIn = Object.getOwnPropertyNames;
    hal.serialize(new (PickType(Member, ['id']))());
    expect(Object.getOwnPropertyNames).toBe(builtIn);
  });
});

describe('extends', () => {
  it('takes over a class for a shape, whose own rules come on top', () => {
    const type = shape()({ extends: Member, properties: { role: { hide: true } } });
    expect(hal.toPlain({ ...new Member() }, { type })).toStrictEqual({ id: 1, full_name: 'Mo', iban: 'iban', _links });
  });

  it('keeps the stricter rule of several sources', () => {
    const a = shape()({ properties: { x: { hide: true }, y: { views: ['a', 'b'] } } });
    const b = shape()({ properties: { x: { show: true }, y: { views: ['b', 'c'] } } });
    const type = shape()({ extends: [a, b] });
    const plains = ['a', 'b', 'c'].map((view) => hal.toPlain({ x: 1, y: 2 }, { type, view }));
    expect(plains).toStrictEqual([{}, { y: 2 }, {}]);
  });

  it('names a class or shape in a file', () => {
    const { Row } = parseDefinitions('Row: { shape: true, extends: Vault }', { classes: { Vault } });
    expect(hal.toPlain({ ...new Vault() }, { type: Row })).toStrictEqual({ label: 'A' });
  });

  it.each([undefined, 'Member', {}, () => undefined])('refuses %o', (source) => {
    expect(() => hal.check(shape()({ extends: source }))).toThrow('extends must be a class or shape');
  });

  it('refuses a circle', () => {
    const a = shape()({ name: 'A', extends: () => b });
    const b = shape()({ name: 'B', extends: a });
    expect(() => hal.check(a)).toThrow("'extends' goes round in a circle: A, B, A.");
  });
});
