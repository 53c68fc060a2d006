import type { Field, Memo } from '../builder/memo.js';
import { writeFields, writeFound, writeState } from '../builder/write-state.js';
import { keyText } from '../formats/json/encoded-name.js';
import { putJsonBoolean, putJsonDate, putJsonNumber, putJsonString } from '../formats/json/json-values.js';
import type { PropertyPlan } from '../plan/plan.js';
import { putData } from './put-data.js';
import type { Source } from './source.js';

/** Engines do not optimise a function past some size, so further members stay with the walk. */
const MOST_MEMBERS = 100;

/** A test of `value`, and the function that writes a value that passes it. */
type Case = readonly [test: string, put: (...values: never[]) => number];

const STRING: Case = [`typeof value === 'string'`, putJsonString];
const NUMBER: Case = [`typeof value === 'number' && Number.isFinite(value)`, putJsonNumber];
const INTEGER: Case = [`typeof value === 'number' && Number.isInteger(value)`, putJsonNumber];
const BOOLEAN: Case = [`typeof value === 'boolean'`, putJsonBoolean];

/** Compiles what `writeState` does. */
export function compileState(source: Source, memo: Memo, sample: object): string {
  const { discriminator, open } = memo.plan;
  const tag =
    discriminator?.written === undefined
      ? ''
      : source.append(`${keyText(discriminator.name)}${JSON.stringify(discriminator.written)},`);
  if (!open) return tag + compileFields(source, memo.state);
  // An object decides which properties it has and in what order. The walk takes one that has other keys than these.
  const keys = Object.keys(sample).filter((key) => memo.fields.has(key));
  const own = keys.map((key) => memo.fields.get(key) as Field).filter(({ isState }) => isState);
  return `let count = 0;
    for (const key in object) {
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
      if (key !== ${source.hold([...keys, undefined])}[count++]) { count = -1; break; }
    }
    if (count === ${keys.length}) {
      ${tag}
      ${compileFields(source, [...own, ...memo.state.filter((field) => !own.includes(field))])}
    } else { ${source.handOver(writeState, 'object', source.hold(memo), 'selection')} }`;
}

/** Compiles what `writeFields` does. */
export function compileFields(source: Source, fields: readonly Field[]): string {
  const members = fields.slice(0, MOST_MEMBERS).map((field) => compileField(source, field));
  const rest = fields.slice(MOST_MEMBERS);
  if (rest.length > 0) members.push(source.handOver(writeFields, 'object', source.hold(rest), 'selection'));
  return members.join('\n');
}

function compileField(source: Source, field: Field): string {
  const { property } = field;
  const { name, when, get } = property;
  const key = source.hold(field.key);
  const cases = casesFor(source, property).map(
    ([test, put]) => `if (direct && ${test}) at = ${source.call(put, 'buffer', 'end', 'value')}; else `,
  );
  if (cases.length > 0 && property.type === undefined) {
    const data = source.call(putData, 'buffer', 'end', 'value', 'walk', 'slot');
    cases.push(`if (direct && (end = ${data}) >= 0) { at = end; direct = walk.waiting === undefined; } else `);
  }
  return `member: {
    const slot = selection === undefined ? ${source.hold(field.slot)} : ${source.hold(field)}.slotIn(selection);
    if (slot === undefined) break member;
    trail.at(${key});
    ${when ? `if (!${source.call(when, 'object', 'context')}) break member;` : ''}
    const value = ${get ? source.call(get, 'object', 'context') : `object[${key}]`};
    ${cases.length > 0 ? source.put('at', keyText(name)) : ''}
    ${cases.join('')}{ ${source.handOver(writeFound, 'object', source.hold(property), 'value', 'slot')} }
  }`;
}

/** The values that the walk would write as they are. */
function casesFor(source: Source, { type, adjusted, embedded }: PropertyPlan): Case[] {
  if (adjusted || embedded) return [];
  switch (type?.kind) {
    case undefined:
      return [STRING, NUMBER, BOOLEAN];
    case 'string':
      return [STRING];
    case 'number':
      return [NUMBER];
    case 'integer':
      return [INTEGER];
    case 'boolean':
      return [BOOLEAN];
    case 'datetime':
      return [[source.call(isValidDate, 'value'), putJsonDate]];
    case 'enum':
      return [STRING, NUMBER].map(([test, put]) => [`${test} && ${source.hold(type.values)}.includes(value)`, put]);
    default:
      return [];
  }
}

function isValidDate(value: unknown): boolean {
  return value instanceof Date && value.constructor === Date && !Number.isNaN(value.getTime());
}
