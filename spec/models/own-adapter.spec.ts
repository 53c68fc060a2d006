import { expect, it } from 'vitest';
import { define, HalSerializer, type ModelAdapter } from 'represent-hal';

class Entry {
  cells = new Map();
  dirty = [];
  constructor(cells = {}) {
    this.cells = new Map(Object.entries(cells));
  }
}
class Shelf extends Entry {}
class Book extends Entry {}
define(Shelf, { links: [{ rel: 'self', href: '/shelves/{id}' }] });
define(Book, { links: [{ rel: 'shelf', of: 'shelf' }], properties: { cost: { hide: true } } });

const id = { key: 'id', type: 'integer', id: true };
const adapter: ModelAdapter = {
  recognises: (model) => model.prototype instanceof Entry,
  properties: (model) =>
    model === Shelf
      ? [id]
      : [id, { key: 'cost' }, { key: 'note', hidden: true }, { key: 'shelf', type: () => Shelf, keyType: 'integer' }],
  get: (entry: Entry, key) => entry.cells.get(key),
  set: (entry: Entry, key, value) => void (entry.cells.set(key, value), entry.dirty.push(key)),
  isLoaded: (entry: Entry, key) => entry.cells.get(key) instanceof Entry,
  keyOf: (entry: Entry, key) => entry.cells.get(key),
};
const hal = new HalSerializer({ models: [adapter] });
const _links = { shelf: { href: '/shelves/2' } };

it('writes a model through an adapter of the application', () => {
  expect(hal.toPlain(new Book({ id: 1, cost: 9, note: 'x', shelf: 2 }))).toStrictEqual({ id: 1, shelf: 2, _links });
  const shelf = { id: 2, _links: { self: _links.shelf } };
  expect(hal.toPlain(new Book({ shelf: new Shelf({ id: 2 }) }))).toStrictEqual({ shelf, _links });
});

it('writes a model with no definition by the same adapter', () => {
  class Loan extends Entry {}
  expect(hal.toPlain(new Loan({ id: 1, note: 'x' }))).toStrictEqual({ id: 1 });
});

it('reads by its types and sets through it', () => {
  const into = new Book({ id: 1, shelf: 2 });
  hal.deserialize(Book, '<resource><id>1</id><shelf>3</shelf><note>x</note></resource>', { into });
  expect([Object.fromEntries(into.cells), into.dirty]).toStrictEqual([{ id: 1, shelf: 3 }, ['shelf']]);
});

it('refuses a rule on a model that has no adapter, where its values would be written whole', () => {
  class Row {
    cid = 'c1';
    constructor(public attributes = {}) {}
    toJSON() {
      return { ...this.attributes };
    }
  }
  const pin = { hide: true };
  const Guest = define(class Guest extends Row {}, { properties: { pin } } as any);
  const name = { show: true, getter: (row) => row.attributes.name };
  const Listed = define(class Listed extends Row {}, { exclusionPolicy: 'all', properties: { pin, name } } as any);
  const Plain = define(class Plain extends Row {}, { properties: { cid: { hide: true } } });
  const values = { name: 'Mo', pin: '417' };
  const bare = new HalSerializer();
  const guest = new Guest(values);
  const message = "Guest keeps its values in 'attributes', where the rule for 'pin' does not reach.";
  expect(() => bare.serialize(guest)).toThrow(message);
  expect(() => bare.serialize({ guest, toJSON: () => ({ guest: guest.toJSON() }) })).toThrow(message);
  expect(bare.toPlain(new Listed(values))).toStrictEqual({ name: 'Mo' });
  expect(bare.toPlain(new Plain(values))).toStrictEqual({ attributes: values });
});
