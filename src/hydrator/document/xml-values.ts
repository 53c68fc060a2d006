import { isRecord, own, setMember } from '../../data/members.js';
import type { Plan, PropertyPlan, Scope } from '../../plan/plan.js';
import type { Traits } from '../../resource/document.js';
import { isAttribute } from '../../resource/literal-keys.js';
import { shareSpelling } from '../../resource/share-spelling.js';
import { asList, type Body, type Source } from '../source.js';

// Untyped XML does not say what is a list, an object or a scalar. These settle it by what the plan expects.

/** Whether a document has the shapes that `xml` declares, with elements that are empty where there is nothing. */
export function isMarkupDocument({ attributes, textOnly }: Traits): boolean {
  return attributes && textOnly;
}

/** Whether a key is XML's own business, not data. */
export function isMarkup(key: string, value: unknown): boolean {
  return /^@(xmlns(:|$)|xsi:)/.test(key) || (key === '#text' && isBlank(value));
}

/** The text of an element that has attributes too. */
export function textOf(raw: unknown, { traits }: Source): unknown {
  if (!traits.attributes || !isRecord(raw) || raw instanceof Date) return raw;
  return Object.keys(raw).every((key) => key === '#text' || isAttribute(raw, key)) ? (raw['#text'] ?? '') : raw;
}

/** The members of an object, or undefined if the value is none. */
export function bodyOf(raw: unknown, plan: Plan, traits: Traits): Body | undefined {
  if (typeof raw === 'object') return isRecord(raw) && !(raw instanceof Promise) ? raw : undefined;
  if (!isMarkupDocument(traits)) return undefined;
  if (plan.properties.some(({ definition }) => definition.xml?.value)) return { '#text': raw };
  return isBlank(raw) ? {} : undefined;
}

/** The members of a map. */
export function asMap(raw: unknown, { traits }: Source): unknown {
  if (!traits.attributes) return raw;
  if (traits.textOnly && isBlank(raw)) return {};
  return isRecord(raw) ? Object.fromEntries(Object.entries(raw).filter(([key, value]) => !isMarkup(key, value))) : raw;
}

/** The items of a list that did not arrive as an array, or undefined if the value is none. */
export function asItems(raw: unknown, source: Source, scope: Scope): readonly unknown[] | undefined {
  if (!source.traits.loneItems) return undefined;
  return scope.hal || !source.traits.attributes ? [raw] : unwrap(raw, 'entry');
}

/** The `entry` elements in a wrapper. Undefined if it holds anything else, which would otherwise be lost. */
export function unwrap(wrapper: unknown, entry: string): readonly unknown[] | undefined {
  if (Array.isArray(wrapper)) return wrapper as unknown[];
  if (!isRecord(wrapper)) return isBlank(wrapper) ? [] : undefined;
  const keys = Object.keys(wrapper).filter((key) => !isAttribute(wrapper, key) && !isMarkup(key, wrapper[key]));
  if (!keys.every((key) => key === entry || key.endsWith(`:${entry}`))) return undefined;
  return keys.flatMap((key) => asList(wrapper[key]));
}

/** Where there are no embeds, the element of a class that is only an inline list has its items under their declared name. */
export function entriesIn(raw: unknown, list: PropertyPlan, traits: Traits): readonly unknown[] | undefined {
  const entry = list.definition.xml?.list?.entry;
  return entry !== undefined && !list.scope.hal && isMarkupDocument(traits) ? unwrap(raw, entry) : undefined;
}

/** A map from entries that hold their key in an attribute. Undefined if one does not. */
export function keyed(entries: readonly unknown[], keyAttribute: string): Body | undefined {
  const members = {};
  for (const entry of entries) {
    const key = own(entry, `@${keyAttribute}`);
    if (typeof key !== 'string') return undefined;
    const rest = Object.entries(entry as Body).filter(([name]) => name !== `@${keyAttribute}`);
    const bare = rest.every(([name]) => name === '#text' || isMarkup(name, undefined));
    const text = own(entry, '#text');
    setMember(
      members,
      key,
      bare ? (text === undefined ? '' : text) : shareSpelling(entry as Body, Object.fromEntries(rest)),
    );
  }
  return members;
}

function isBlank(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
}
