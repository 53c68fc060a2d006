import 'reflect-metadata';
import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import { Decimal } from 'decimal.js';
import { Types } from 'mongoose';
import ts from 'typescript';
import { beforeEach, describe, expect, it } from 'vitest';
import * as library from 'represent-hal';
import { useClassTransformer } from 'represent-hal/class-transformer';
import { compile } from '../../sources/compile.js';
import type * as Models from './cases.js';

const { Barge, Berth, Booking, Crate, Fare, Folder, Harbour, Invoice, Receipt, Shop, Ticket, Vault, Visit } = compile<
  typeof Models
>(
  new URL('cases.ts', import.meta.url),
  { experimentalDecorators: true, emitDecoratorMetadata: true, target: ts.ScriptTarget.ES2021 },
  { 'class-transformer': transformer, 'class-validator': validator, 'represent-hal': library },
);
const hal = new library.HalSerializer();

beforeEach(() => useClassTransformer());

it('writes a subclass by the rules of the class that @Type names, with its own links', () => {
  expect(hal.toPlain(new Shop())).toStrictEqual({
    book: { title: 'Tides', _links: { self: { href: '/books/Tides' } } },
  });
});

it('does not write a field that is not enumerable', () => {
  const berth = Object.defineProperty(new Berth(), 'vessel', { value: new Barge() });
  expect([hal.toPlain(berth), transformer.instanceToPlain(berth)]).toStrictEqual([{}, {}]);
});

it('does not let a toJSON carry out an excluded field', () => {
  const invoice = Object.assign(new Invoice(), { margin: 'secret' });
  class Parcel {
    invoice = invoice;
    toJSON() {
      return { invoice: { ...this.invoice } };
    }
  }
  expect(hal.toPlain(new Parcel())).toStrictEqual({ invoice: { total: 5 } });
});

describe('members that a class does not declare', () => {
  it('are refused where they may be fields that the compiler left out', () => {
    expect(() => hal.deserialize(Booking, { guest: 'Mo', nights: 2 })).toThrow('Booking.guest is not a known property');
  });

  it('are set where class-validator or a design type declares them', () => {
    const booking = hal.deserialize(Booking, '<resource><rooms>2</rooms><paid>false</paid><rate>1</rate></resource>');
    expect({ ...booking }).toStrictEqual({ rooms: 2, paid: false });
  });

  it("are ignored with 'ignore'", () => {
    useClassTransformer({ undeclared: 'ignore' });
    expect({ ...hal.deserialize(Booking, { guest: 'Mo', nights: 2 }) }).toStrictEqual({ nights: 2 });
  });

  it("are set with 'copy', but never an excluded one, a method or a prototype", () => {
    useClassTransformer({ undeclared: 'copy' });
    const text =
      '{"guest":"Mo","pets":[{"a":1}],"rate":1,"confirm":1,"toString":1,"constructor":1,"__proto__":{"x":1}}';
    expect(hal.deserialize(Booking, text)).toStrictEqual(
      Object.assign(new Booking(), { guest: 'Mo', pets: [{ a: 1 }] }),
    );
    expect({ ...hal.deserialize(Crate, { weight: 3 }) }).toStrictEqual({ weight: 3 });
    expect({ ...hal.deserialize(Booking, { guest: 'Al' }, { into: new Booking() }) }).toStrictEqual({ guest: 'Al' });
    expect(hal.deserialize(Vault, { gold: 9, silver: 9 })).toStrictEqual(new Vault());
  });

  it('leave a class empty only if it asks for that', () => {
    expect(hal.deserialize(Vault, { gold: 9 })).toStrictEqual(new Vault());
    expect(() => hal.deserialize(Crate, { weight: 3 })).toThrow('Crate has no property that input may set');
  });
});

it('bounds the undeclared members that input may set', () => {
  useClassTransformer({ undeclared: 'copy' });
  const input = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`m${index}`, 1]));
  expect(() => hal.deserialize(Crate, input)).toThrow('m256 is past the limit');
});

describe('input', () => {
  beforeEach(() => useClassTransformer({ undeclared: 'ignore' }));

  it('is transformed and converted as by plainToInstance', () => {
    const input = { row: 'F', seat: 7, holder: ' Mo ', password: 'x', at: 1930809600000, codes: ['a'], scan: 'hi' };
    const expected = { tier: 'basic', place: 'F7', holder: 'Mo', password: 'x', at: new Date(input.at) };
    Object.assign(expected, { codes: new Set(['a']), scan: Buffer.from('hi') });
    expect({ ...hal.deserialize(Ticket, input) }).toStrictEqual(expected);
    expect(transformer.plainToInstance(Ticket, input)).toMatchObject(expected);
    expect(hal.deserialize(Ticket, { tier: null, pw: 'y' })).toMatchObject({
      tier: 'basic',
      password: 'y',
      holder: 'nobody',
    });
  });

  it('gives no fallback to an object that is being updated', () => {
    const into = Object.assign(new Ticket(), { tier: 'gold' });
    expect(hal.deserialize(Ticket, { holder: 'Al' }, { into })).toMatchObject({ tier: 'gold', holder: 'Al' });
  });

  it('has a date in milliseconds, unless the property reads numbers in another way', () => {
    const at = new Date('2031-03-09T08:00:00Z');
    const input = { from: +at, to: +at / 1000, paid: +at / 1000 };
    expect({ ...hal.deserialize(Visit, input) }).toStrictEqual({ from: at, to: at, paid: at });
  });

  it('fills the subclass of Array or Set that a field is declared as', () => {
    const input = { moored: [{ tons: 4 }], flags: ['red', 'white'] };
    const harbour = hal.deserialize(Harbour, input);
    expect(harbour).toStrictEqual(transformer.plainToInstance(Harbour, input));
    expect([harbour.moored.constructor.name, harbour.flags.constructor.name]).toStrictEqual(['Fleet', 'Flags']);
    expect(hal.toPlain(harbour)).toEqual(input);
  });

  it('may be an entity whose values spell themselves', () => {
    const entity = { id: new Types.ObjectId(), amounts: [new Decimal('20.75')] };
    expect(hal.deserialize(Fare, entity)).toStrictEqual(transformer.plainToInstance(Fare, entity));
    for (const id of [{}, new Crate()]) expect(() => hal.deserialize(Fare, { id })).toThrow(library.ValidationError);
  });

  it('may not have a date that depends on the time zone', () => {
    expect(() => hal.deserialize(Ticket, { at: 'Sun Mar 09 2031' })).toThrow(library.ValidationError);
  });
});

describe.each(['json', 'xml'] as const)('subtypes in %s', (format) => {
  it('keep a numeric discriminator', () => {
    const berth = hal.deserialize(
      Berth,
      hal.serialize(Object.assign(new Berth(), { vessel: new Barge() }), { format }),
    );
    expect(berth.vessel).toStrictEqual(Object.assign(new Barge(), { kind: 3, tons: format === 'xml' ? '1' : 1 }));
    expect(hal.toPlain(berth).vessel.kind).toBe(3);
  });

  it('need no base class', () => {
    const folder = Object.assign(new Folder(), {
      top: Object.assign(new Invoice(), { margin: 2 }),
      rest: [new Receipt()],
    });
    expect(hal.toPlain(folder)).toStrictEqual({
      top: { type: 'invoice', total: 5 },
      rest: [{ type: 'receipt', paid: true }],
    });
    const read = hal.deserialize(Folder, hal.serialize(folder, { format }), { unknown: 'error' });
    expect([read.top.constructor, read.rest[0].constructor]).toStrictEqual([Invoice, Receipt]);
    expect(hal.deserialize(Folder, { top: { type: 'invoice', margin: 2 } }).top).toStrictEqual(new Invoice());
    expect(hal.toPlain(new Invoice())).toStrictEqual({ total: 5 });
  });
});
