import { isPlainObject, own, setMember, type Members } from '../../data/members.js';
import type { Plan } from '../../plan/plan.js';
import { type ReadDocument } from '../../resource/document.js';
import { shareSpelling } from '../../resource/share-spelling.js';
import { innermost } from '../fields/expected.js';
import { slotsOf } from '../slots.js';
import { asList } from '../source.js';
import { isMarkupDocument } from './xml-values.js';

/** How a class, and the classes in it, write the names of each namespace. */
interface Vocabulary {
  /** By URI. The default namespace has the prefix `''`. */
  readonly prefixes: Map<string, string>;
  /** The names of their properties, which may have a prefix in them. */
  readonly names: Set<string>;
}

const vocabularies = new WeakMap<Plan, Vocabulary>();

/**
 * The body of a document, with each XML name spelled as the plan writes it. In XML only the URI counts, and the sender
 * chooses the prefix. The root element's namespace is taken as a default one.
 */
export function withOwnPrefixes({ body, traits, namespace }: ReadDocument, plan: Plan): unknown {
  if (!isMarkupDocument(traits)) return body;
  const respell = (key: string, holder: Members): string => {
    const [, sign = '', prefix, name] = /^(@?)([^:]+):(.*)$/s.exec(key) ?? [];
    const uri = prefix === undefined ? undefined : own(holder, `@xmlns:${prefix}`);
    if (typeof uri !== 'string') return key;
    const { prefixes, names } = vocabularyOf(plan);
    if (names.has(key.slice(sign.length))) return key;
    const wanted = prefixes.get(uri);
    if (wanted && names.has(`${wanted}:${name}`)) return `${sign}${wanted}:${name}`;
    return wanted === '' || uri === namespace ? sign + name : key;
  };
  return respelled(body, respell);
}

/** A copy with other keys, or the value itself where none changes. */
function respelled(value: unknown, respell: (key: string, holder: Members) => string): unknown {
  if (Array.isArray(value)) {
    const items = value.map((item) => respelled(item, respell));
    return items.every((item, at) => item === value[at]) ? value : items;
  }
  if (!isPlainObject(value)) return value;
  const entries = Object.entries(value).map(([key, member]) => {
    const isAsWritten = key === '_links' || typeof member !== 'object';
    return {
      key,
      now: key.includes(':') ? respell(key, value) : key,
      member: isAsWritten ? member : respelled(member, respell),
    };
  });
  if (entries.every(({ key, now, member }) => key === now && member === value[key])) return value;
  const used = new Set(entries.map(({ now }) => `@xmlns:${/^@?([^:]+):/.exec(now)?.[1]}`));
  const copy: Members = {};
  for (const { now, member } of entries) {
    if (now.startsWith('@xmlns:') && !used.has(now)) continue;
    // One list may have its items under several prefixes.
    setMember(copy, now, Object.hasOwn(copy, now) ? [...asList(copy[now]), ...asList(member)] : member);
  }
  return shareSpelling(value, copy);
}

function vocabularyOf(root: Plan): Vocabulary {
  let vocabulary = vocabularies.get(root);
  if (vocabulary) return vocabulary;
  vocabulary = { prefixes: new Map(), names: new Set() };
  const plans = new Set([root]);
  for (const plan of plans) {
    const { scope, discriminator, xml } = plan;
    for (const [prefix, uri] of Object.entries(xml?.namespaces ?? {})) {
      if (prefix === '' || !vocabulary.prefixes.has(uri)) vocabulary.prefixes.set(uri, prefix);
    }
    for (const target of [...(discriminator?.subtypes.values() ?? []), discriminator?.fallback]) {
      if (target) plans.add(scope.plan(target));
    }
    for (const { name, type, property } of slotsOf(plan).all) {
      vocabulary.names.add(name);
      const inner = innermost(type);
      if (inner?.kind === 'object') plans.add(property.scope.plan(inner.target));
    }
  }
  vocabularies.set(root, vocabulary);
  return vocabulary;
}
