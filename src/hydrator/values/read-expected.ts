import { isPlainObject } from '../../data/members.js';
import { isObject, isType, type Expected, type Pattern } from '../fields/expected.js';
import type { Holding } from '../fields/holding.js';
import type { Site } from '../reading.js';
import { contradicts, keepUnchanged } from '../update/as-written.js';
import { asHeld, unfold } from './containers.js';
import { readMembers } from './plain-data.js';
import { readValue } from './read-value.js';

/** Reads a value by its type, by the instances that its field is known to hold, or else as plain data. */
export function readExpected(
  expected: Expected | undefined,
  raw: unknown,
  holds: Holding | undefined,
  site: Site,
  old: unknown,
): unknown {
  if (expected && isType(expected)) return readValue(expected, raw, site, old);
  const data = unfold(raw, holds, site);
  const before = old instanceof Map ? Object.fromEntries(old) : old;
  if (expected && isObject(data)) {
    return expected.kind === 'pattern' ? readPattern(expected, data, site, before) : readMixed(data, site, old);
  }
  const value = readValue(undefined, data, site, before);
  return old === undefined ? value : keepUnchanged(value, old, site);
}

function readPattern({ holds, members, rest }: Pattern, data: object, site: Site, old: unknown): unknown {
  const { reading, source } = site;
  const read = (expected: Expected | undefined, raw: unknown, before: unknown, inner: Site): unknown => {
    const held = expected?.kind === 'pattern' ? expected.holds : undefined;
    return asHeld(readExpected(expected, raw, held, inner, before), held, false);
  };
  const isList = holds === 'list' || holds === 'set';
  if (!isList && isPlainObject(data)) {
    return readMembers(data, source.traits, reading, old, site.selection, (key, raw, before, selection) => {
      const expected = members.has(key) ? members.get(key) : isObject(raw) ? rest : undefined;
      return read(expected, raw, before, { ...site, selection });
    });
  }
  if (!isList || !Array.isArray(data)) return reading.wrongKind(isList ? 'a list' : 'an object', data);
  // Such items have no identity, so the old ones stay only while the whole list says the same.
  if (isObject(old) && !contradicts(data, old, undefined, site, true)) return old;
  const { merging } = reading;
  reading.merging = false;
  const items = data.map((raw: unknown, index) => {
    reading.enter(index);
    const item = read(isObject(raw) ? rest : undefined, raw, undefined, site);
    reading.leave();
    return item;
  });
  reading.merging = merging;
  return items;
}

function readMixed(data: object, site: Site, old: unknown): unknown {
  if (isObject(old) && !contradicts(data, old, undefined, site, true)) return old;
  if (!Object.values(data).some(isObject) && Array.isArray(data)) return readValue(undefined, data, site);
  const advice = 'Declare its type, with a discriminator';
  return site.reading.fault('invalid_type', `holds objects of unrelated classes, so it cannot be read. ${advice}`);
}
