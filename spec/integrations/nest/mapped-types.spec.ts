import 'reflect-metadata';
import * as mapped from '@nestjs/mapped-types';
import * as swagger from '@nestjs/swagger';
import { Expose } from 'class-transformer';
import * as validator from 'class-validator';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import * as library from 'represent-hal';
import { useClassTransformer } from 'represent-hal/class-transformer';
import { compile } from '../../sources/compile.js';
import type * as Models from './accounts.js';

const hal = new library.HalSerializer();

Expose()(class {});
useClassTransformer();

describe.each([
  ['@nestjs/mapped-types', ts.ScriptTarget.ES2021, mapped],
  ['@nestjs/mapped-types', ts.ScriptTarget.ES2022, mapped],
  ['@nestjs/swagger', ts.ScriptTarget.ES2021, swagger],
  ['@nestjs/swagger', ts.ScriptTarget.ES2022, swagger],
])('a mapped type of %s, compiled for target %i', (_, target, helpers) => {
  const models = compile<typeof Models>(
    new URL('accounts.ts', import.meta.url),
    { experimentalDecorators: true, emitDecoratorMetadata: true, target },
    { '@nestjs/mapped-types': helpers, 'class-validator': validator, 'represent-hal': library },
  );

  it.each(['Omitting', 'Picking', 'Nesting', 'Joining', 'Extending'])('sets nothing that it leaves out: %s', (name) => {
    const read = hal.deserialize(models[name], { name: 'Mo', admin: true, pin: '0420' }, { unknown: 'ignore' });
    expect({ ...read }).toEqual({ name: 'Mo' });
  });

  it('keeps the fields of an open source beside a closed one', () => {
    const values = { agreed: true, label: 'A', serial: 'secret' };
    expect(hal.toPlain(Object.assign(new models.Mixing(), values))).toStrictEqual({ agreed: true, label: 'A' });
    expect({ ...hal.deserialize(models.Mixing, values) }).toEqual({ agreed: true, label: 'A' });
  });
});
