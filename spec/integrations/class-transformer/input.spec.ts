import 'reflect-metadata';
import { OmitType } from '@nestjs/mapped-types';
import { Exclude, Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import { IsInt } from 'class-validator';
import { expect, it } from 'vitest';
import { HalSerializer, Hide, mapOf, shape } from 'represent-hal';
import { useClassTransformer } from 'represent-hal/class-transformer';

class Tag {
  id = 1;
}

class Item {
  cents = 10000;
  card = '1234';
  note = 'none';
}
Transform(({ value }) => value / 100, { toPlainOnly: true })(Item.prototype, 'cents');
Transform(({ value }) => value * 100, { toClassOnly: true })(Item.prototype, 'cents');
Transform(() => '***')(Item.prototype, 'card');
Transform(({ value }) => value ?? undefined)(Item.prototype, 'note');
Reflect.defineMetadata('design:type', Array, Item.prototype, 'sizes');
Type(() => String)(Item.prototype, 'sizes');
Transform(({ value }) => (Array.isArray(value) ? value : value.split(',')), { toClassOnly: true })(
  Item.prototype,
  'sizes',
);
Type(() => Tag)(Item.prototype, 'tags');

useClassTransformer({ undeclared: 'copy' });
const hal = new HalSerializer();

it('stores a transformed value that happens to equal the written form of the old one', () => {
  expect(hal.deserialize(Item, { cents: 1 }, { into: new Item() }).cents).toBe(100);
});

it('keeps the values behind a document that is sent back', () => {
  expect(hal.deserialize(Item, hal.serialize(new Item()), { into: new Item() })).toStrictEqual(new Item());
});

it('takes a null that a transform turns into undefined as absent', () => {
  expect(hal.deserialize(Item, { note: null }).note).toBe('none');
});

it('lets a transform make the list', () => {
  const inputs = [{ sizes: 's,m' }, { sizes: ['s', 'm'] }, '<resource><sizes>s</sizes></resource>'];
  expect(inputs.map((input) => hal.deserialize(Item, input).sizes)).toStrictEqual([['s', 'm'], ['s', 'm'], ['s']]);
});

it('reads the content of a Set or Map in the input', () => {
  expect(hal.deserialize(Item, { tags: new Set([{ id: 1 }]) }).tags).toStrictEqual([new Tag()]);
  expect(hal.deserialize(Item, { tags: new Map([['a', { id: 1 }]]) }).tags).toStrictEqual(new Map([['a', new Tag()]]));
  const stock = new Map([['a', 1]]);
  const type = shape()({ properties: { stock: { type: mapOf('string', 'integer') } } });
  expect(hal.deserialize(type, { stock })).toStrictEqual({ stock });
});

it('sets a checked __v and an _id beside an id, and writes neither', () => {
  class Note {}
  Expose()(Note.prototype, 'id');
  IsInt()(Note.prototype, '__v');
  const note = hal.deserialize(Note, { id: 'a', _id: 'b', __v: 1, __other: 2 });
  expect([{ ...note }, hal.toPlain(note)]).toStrictEqual([{ id: 'a', _id: 'b', __v: 1 }, { id: 'a' }]);
});

it('does not set the field behind an excluded property', () => {
  class Safe {}
  for (const key of ['id', 'pin']) Exclude()(Safe.prototype, key);
  IsInt()(Safe.prototype, '_pin');
  expect({ ...hal.deserialize(Safe, { _id: 'b', _pin: 1 }) }).toStrictEqual({});
});

it('does not copy a hidden property that a mapped type leaves out', () => {
  class Member {
    id = 1;
    @Hide() pin = '0420';
  }
  class Update extends OmitType(Member, ['pin']) {}
  expect({ ...hal.deserialize(Update, { pin: '1' }) }).toStrictEqual({ id: 1 });
});

it('makes a date again of the milliseconds that a transform gives under @Type(() => Date)', () => {
  class Visit {
    at = new Date(5);
  }
  Type(() => Date)(Visit.prototype, 'at');
  Transform(({ value }) => +value + 1000, { toPlainOnly: true })(Visit.prototype, 'at');
  expect(hal.serialize(new Visit())).toBe(JSON.stringify(instanceToPlain(new Visit())));
});
