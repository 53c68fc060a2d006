import type { Compiled, Field, Memo } from '../builder/memo.js';
import { locate, writeField, writeFound, writeUnlisted } from '../builder/write-state.js';
import { keyText } from '../formats/json/encoded-name.js';
import { putJsonBoolean, putJsonDate, putJsonNumber, putJsonString } from '../formats/json/json-values.js';
import type { PropertyPlan } from '../plan/plan.js';
import { Source } from './source.js';

/** Engines do not optimise a function past some size, so further members stay with the walk. */
const MOST_MEMBERS = 100;

/** A test of `value`, and the function that writes a value that passes it. */
type Case = readonly [test: string, put: (...values: never[]) => number];

const STRING: Case = [`typeof value === 'string'`, putJsonString];
const NUMBER: Case = [`typeof value === 'number' && Number.isFinite(value)`, putJsonNumber];
const INTEGER: Case = [`typeof value === 'number' && Number.isInteger(value)`, putJsonNumber];
const BOOLEAN: Case = [`typeof value === 'boolean'`, putJsonBoolean];

/** Compiles what `writeOwnFields` or `writeFields` does for a plan. */
export function compileState(memo: Memo): Compiled['state'] {
  const source = new Source();
  if (memo.plan.gathered) return undefined;
  if (memo.plan.open) return source.finish(ownFields(source, memo));
  const members = memo.state.map((field, index) =>
    index < MOST_MEMBERS ? member(source, field, source.hold(field.key)) : byWalk(source, source.hold(field)),
  );
  return source.finish(members.join('\n'));
}

/** An object decides which properties it has and in what order, so each one that has been seen is a case. */
function ownFields(source: Source, memo: Memo): string {
  const fields = [...memo.fields.values()].filter(({ isState }) => isState).slice(0, MOST_MEMBERS);
  fields.forEach((field, index) => (field.branch = index));
  const held = source.hold(memo);
  return `let position = 0, listed = 0;
    for (const key in object) {
      if (!Object.prototype.hasOwnProperty.call(object, key)) continue;
      let field = ${source.hold(memo.layout)}[position];
      if (field === undefined || field.key !== key) field = ${source.call(locate, 'walk', held, 'key', 'position')};
      position++;
      listed |= field.bit;
      switch (field.branch) {
        ${fields.map((field) => `case ${field.branch}: ${member(source, field, 'key')} break;`).join('\n')}
        default: if (field.isState) { ${byWalk(source, 'field')} }
      }
    }
    if (listed !== ${memo.allBits}) {
      ${source.handOver(source.call(writeUnlisted, 'walk', 'object', held, 'listed', 'selection'))}
    }`;
}

function byWalk(source: Source, field: string): string {
  return source.handOver(source.call(writeField, 'walk', 'object', field, 'selection'));
}

function member(source: Source, field: Field, key: string): string {
  const { name, when, get } = field.property;
  const held = source.hold(field);
  const cases = casesFor(source, field.property).map(
    ([test, put]) => `if (direct && ${test}) at = ${source.call(put, 'buffer', 'end', 'value')}; else `,
  );
  return `member: {
    const choice = selection === undefined ? undefined : ${held}.choiceIn(selection);
    if (choice === false) break member;
    trail.at(${key});
    ${when ? `if (!${source.call(when, 'object', 'context')}) break member;` : ''}
    const value = ${get ? source.call(get, 'object', 'context') : `object[${key}]`};
    ${cases.length > 0 ? source.put('at', keyText(name)) : ''}
    ${cases.join('')}{ ${source.handOver(source.call(writeFound, 'walk', 'object', held, 'value', 'choice'))} }
  }`;
}

/** The values that the walk would write as they are. */
function casesFor(source: Source, { type, adjusted }: PropertyPlan): Case[] {
  if (adjusted) return [];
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
  return value instanceof Date && !Number.isNaN(value.getTime());
}
