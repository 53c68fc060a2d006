import 'reflect-metadata';
import * as validator from 'class-validator';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import * as library from 'represent-hal';
import { jsonSchema } from 'represent-hal/describe';
import { compile } from '../sources/compile.js';
import type * as Models from './nest-style.js';

const hal = new library.HalSerializer();

describe.each([ts.ScriptTarget.ES2021, ts.ScriptTarget.ES2022])(
  'types that the compiler emits for target %i',
  (target) => {
    const { Address, Customer, Signup } = compile<typeof Models>(
      new URL('nest-style.ts', import.meta.url),
      { experimentalDecorators: true, emitDecoratorMetadata: true, target },
      { 'class-validator': validator, 'represent-hal': library },
    );

    it('convert XML text where no type or transform is declared', () => {
      const members = {
        active: false,
        zip: '01234',
        credit: 2.5,
        since: '2031-03-09T00:00:00Z',
        tags: 'a',
        either: 1,
        code: 7,
        size: 'abc',
      };
      const xml = Object.entries(members).map(([name, value]) => `<${name}>${value}</${name}>`);
      expect({ ...hal.deserialize(Customer, `<resource>${xml.join('')}</resource>`) }).toEqual({
        ...{ active: false, zip: '01234', credit: 2.5, since: new Date(members.since), tags: ['a'] },
        ...{ either: '1', code: '7', size: 3 },
      });
    });

    it("give a nested object its class's rules", () => {
      const { address, extra } = hal.deserialize(Customer, {
        address: { street: 'Quay', verified: true },
        extra: { note: 'n' },
      });
      expect(address).toStrictEqual(Object.assign(new Address(), { street: 'Quay' }));
      expect(extra).toStrictEqual({ note: 'n' });
    });

    it('give way to a rule of class-validator that would refuse the result', () => {
      const body = { born: '2031-03-09', floor: '3', home: crypto.randomUUID(), work: 7, tags: ['a'] };
      const signup = hal.deserialize(Signup, body);
      expect([{ ...signup }, validator.validateSync(signup)]).toStrictEqual([body, []]);
      expect(hal.deserialize(Signup, '<resource><tags>a</tags></resource>').tags).toStrictEqual(['a']);
    });

    it('never change what is written', () => {
      const values = { active: 1, zip: 1234, credit: '2.50', since: 'yesterday', address: { other: 1 } };
      expect(hal.toPlain(Object.assign(new Customer(), values))).toStrictEqual(values);
    });

    it('describe input', () => {
      const text = JSON.stringify(jsonSchema(hal, Customer, { direction: 'input' }));
      expect(text).toContain('"active":{"type":["boolean","null"]}');
      expect(text).toContain('"street":{"type":["string","null"]}');
      expect(text).not.toContain('verified');
    });
  },
);
