import { isPlainObject, isRecord, own, setMember, type Members } from '../../data/members.js';
import { DefinitionError } from '../../errors/errors.js';
import type { Member } from '../nodes/node.js';
import type { Parsed, Parsing } from '../rules.js';
import { asInput, unwritten } from './as-input.js';
import type { Patch } from './by-members.js';
import { judge, type Root } from './judge.js';
import { patched, settled, withUnnamed } from './merge.js';
import { sampleOf } from './sample.js';

/** Among a new object's values, an instance that a transform has made of them. */
const INSTANCE = Symbol('instance');

/** Makes a new object of what `parse` gave. */
export function construct(values: object): object {
  return (values as { [INSTANCE]?: object })[INSTANCE] ?? { ...values };
}

/** Gives the schema a whole object to judge, and takes from its result what the input decides. */
export function parse(root: Root, parsing: Parsing): Parsed {
  const { given, old, textual } = parsing;
  const manner = textual ? 'textual' : 'literal';
  const input: Members = {};
  const standIns = new Map<string, 'whole' | 'inside'>();
  const patches = new Map<string, Patch>();
  /** For each member that is to be set, how its value follows from the schema's. */
  const takers = new Map<string, (result: unknown) => unknown>();

  for (const [key, member] of root.object.members) {
    const { node, required } = member;
    const role = parsing.roleOf(key);
    const before = old && own(old, key);
    let value: unknown;
    if (role === 'settled') {
      value = asInput(node, given[key], 'stored');
      standIns.set(key, 'inside');
    } else if (role === 'kept' || (role === 'closed' && required)) {
      value = standIn(member, before);
      standIns.set(key, 'whole');
    } else if (role !== 'given') {
      // A null embed is not written.
      value = root.embeds.has(key) && required && node.nullable ? null : unwritten(member, manner);
      takers.set(key, (result) => result);
    } else if (given[key] === null && !required && !node.nullable && (before === null || parsing.merges(key))) {
      // A patch removes by null, and a database shows null for what is optional.
      takers.set(key, (result) => (before === null ? null : result));
    } else if (parsing.merges(key)) {
      const patch = asInput(node, given[key], textual ? 'textual patch' : manner);
      value = patched(node, patch, before);
      if (value !== patch) patches.set(key, [patch, before]);
      takers.set(key, (result) => settled(node, result, patch, before));
    } else {
      value = asInput(node, given[key], manner);
      takers.set(key, (result) => (parsing.preserves ? withUnnamed(node, result, before) : result));
    }
    if (value !== undefined) setMember(input, key, value);
  }

  const outcome = (results: Members): Members => {
    const values = [...root.written.members].map(([key, member]) => {
      const take = takers.get(key);
      if (take) return [key, take(own(results, key))];
      return [key, standIn(member, standIns.get(key) === 'inside' ? given[key] : old && own(old, key))];
    });
    return Object.fromEntries(values.filter(([, value]) => value !== undefined)) as Members;
  };
  const { value: result, issues } = judge(root, { input, standIns, patches, outcome: old && outcome });
  if (issues) return { input, issues: [...issues], values: {} };
  if (!isRecord(result)) throw new DefinitionError(`The schema for ${root.name} must give an object.`);
  if (old === undefined) {
    const values = Object.fromEntries(Object.entries(result).filter(([key]) => !standIns.has(key)));
    return { input, issues: [], values: isPlainObject(result) ? values : { ...values, [INSTANCE]: result } };
  }
  const lost = [...takers.keys()].find((key) => root.object.transformed && key in input && !(key in result));
  if (lost !== undefined) {
    const advice =
      'Rename it with `name` in the definition, or update by a schema with no transform on the whole object';
    throw new DefinitionError(`The schema for ${root.name} gives no '${lost}', so an update cannot set it. ${advice}.`);
  }
  return { input, issues: [], values: Object.fromEntries([...takers].map(([key, take]) => [key, take(result[key])])) };
}

function standIn({ node, required }: Member, held: unknown): unknown {
  const isUsable = held !== undefined && !(held instanceof Promise) && (held !== null || node.nullable);
  return isUsable ? asInput(node, held, 'stored') : required ? sampleOf(node) : undefined;
}
