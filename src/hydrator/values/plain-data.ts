import { isPlainObject, own, setMember, type Members } from '../../data/members.js';
import type { Selection } from '../../plan/selection.js';
import { documentOf, type Traits } from '../../resource/document.js';
import { isLiteral } from '../../resource/literal-keys.js';
import { isResource } from '../../resource/resource.js';
import { jsonKey } from '../../resource/to-json.js';
import { isMarkupDocument } from '../document/xml-values.js';
import type { Reading } from '../reading.js';
import { asList } from '../source.js';

/**
 * A value with no declared type, copied so that changing an instance never changes the document.
 * @param old What it is merged over, as RFC 7396 has it, when the reading merges.
 */
export function readPlain(
  value: unknown,
  traits: Traits,
  reading: Reading,
  old?: unknown,
  selection?: Selection,
): unknown {
  // JSON can spell a number that overflows. A row that held one could not be written again.
  if (reading.storing && typeof value === 'number' && !Number.isFinite(value))
    return reading.fault('invalid_type', 'is a number beyond the range of a double');
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    const { merging } = reading;
    reading.merging = false;
    const items = value.map((item: unknown, index) =>
      typeof item === 'object' || reading.storing ? at(index, item, traits, reading, undefined, selection) : item,
    );
    reading.merging = merging;
    return items;
  }
  if (isResource(value)) {
    const document = documentOf(value);
    return readPlain(document.body, document.traits, reading, old, selection);
  }
  if (!isPlainObject(value)) return value instanceof Promise ? reading.wrongKind('a value', value) : value;
  if (isMarkupDocument(traits) && !reading.hal && Object.keys(value).join() === 'entry') {
    return readPlain(asList(value.entry), traits, reading, undefined, selection);
  }
  return readMembers(value, traits, reading, old, selection, (key, member, before, choice) =>
    readPlain(member, traits, reading, before, choice),
  );
}

/** Makes a plain object of what `read` gives for each member. */
export function readMembers(
  members: Members,
  traits: Traits,
  reading: Reading,
  old: unknown,
  selection: Selection | undefined,
  read: (key: string, member: unknown, old: unknown, selection: Selection | undefined) => unknown,
): Members {
  const copy: Members = isPlainObject(old)
    ? Object.fromEntries(surviving(Object.entries(old), reading, selection))
    : {};
  for (const [name, member] of Object.entries(members)) {
    if (traits.attributes && /^@xmlns(:|$)/.test(name) && !isLiteral(members, name)) continue;
    const key = jsonKey(members, name, traits);
    const choice = selection?.state(key);
    if (choice === false) continue;
    reading.enter(key);
    if (member === null && reading.merging) delete copy[key];
    else setMember(copy, key, read(key, member, own(old, key), choice));
    reading.leave();
  }
  return copy;
}

/** The old entries that stay when the input lacks them: all in a merge, and otherwise those that it may not set. */
export function surviving<Entry extends [unknown, unknown]>(
  entries: Entry[],
  reading: Reading,
  selection: Selection | undefined,
): Entry[] {
  return reading.merging ? entries : entries.filter(([key]) => selection?.state(String(key)) === false);
}

function at(
  step: string | number,
  value: unknown,
  traits: Traits,
  reading: Reading,
  old: unknown,
  selection: Selection | undefined,
): unknown {
  reading.enter(step);
  const copy = readPlain(value, traits, reading, old, selection);
  reading.leave();
  return copy;
}
