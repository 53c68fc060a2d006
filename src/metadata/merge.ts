import { isRecord } from '../data/members.js';
import { HOOK_NAMES, type Definition, type PropertyDefinition } from './definition.js';
import { compose, isCode } from './expression.js';

/** Whether only properties marked `show` are written. */
export function excludesAll({ exclusionPolicy }: Definition): boolean {
  return exclusionPolicy === 'all' || exclusionPolicy === 'blackList';
}

/** Joins the parts declared on one class. Malformed parts are passed over, for the checks to report. */
export function addUp(parts: readonly Definition[]): Definition {
  const sum = parts.filter(isRecord).reduce(add, {});
  const entries = Object.entries(sum.properties ?? {});
  const properties = entries.map(([key, one]) => [key, one.show === false ? { ...one, hide: true } : one]);
  return { ...sum, properties: Object.fromEntries(properties) };
}

function add(a: Definition, b: Definition): Definition {
  const addProperty: MergeProperty = (x, y) => ({
    ...overlay(x, y),
    ...present({ views: x.views && y.views && join(x.views, y.views), when: bothHold(x.when, y.when) }),
  });
  return {
    ...combine(a, b, addProperty),
    ...present({
      links: join(a.links, b.links),
      embeds: join(a.embeds, b.embeds),
      routes: join(a.routes, b.routes),
      forms: join(a.forms, b.forms),
    }),
  };
}

type Condition = PropertyDefinition['when'];

export function bothHold(a: Condition, b: Condition): Condition {
  if (a === b || !isCode(a) || !isCode(b)) return b ?? a;
  return compose([a, b], (first, second) => (object, context) => {
    const answer = first(object, context);
    // A promise is passed on, to be refused.
    return !answer || 'then' in Object(answer) ? answer : second(object, context);
  });
}

/** A subclass's definition on top of its parent's. */
export function inherit(parent: Definition, child: Definition): Definition {
  // These identify or build one class, and would be wrong for another.
  const base = present({ ...parent, name: undefined, construct: undefined, routes: undefined });
  if (excludesAll(parent) && child.exclusionPolicy && !excludesAll(child)) {
    // What a parent's policy kept out stays out when a subclass relaxes the policy.
    const entries = Object.entries(parent.properties ?? {});
    base.properties = Object.fromEntries(entries.map(([key, p]) => [key, p?.show ? p : { ...p, hide: true }]));
  }
  const relOf = (link: unknown): unknown => (isRecord(link) ? link.rel : link);
  const kept = parent.links?.filter((link) => !child.links?.some((own) => relOf(own) === relOf(link)));
  return {
    ...combine(base, child, (x, y) => ({ ...overlay(x, y), ...(y.show && !y.hide && { hide: false }) })),
    ...present({
      links: join(kept, child.links),
      embeds: join(parent.embeds, child.embeds),
      forms: join(parent.forms, child.forms),
    }),
  };
}

type MergeProperty = (a: PropertyDefinition, b: PropertyDefinition) => PropertyDefinition;

function combine(a: Definition, b: Definition, mergeProperty: MergeProperty): Definition {
  const properties = new Map(Object.entries(a.properties ?? {}));
  for (const [key, property] of Object.entries(b.properties ?? {})) {
    if (isRecord(property)) properties.set(key, mergeProperty(properties.get(key) ?? {}, property));
  }
  const merged: Definition = { ...a, ...present(b), properties: Object.fromEntries(properties) };
  if (a.unwritten && b.unwritten) merged.unwritten = [...a.unwritten, ...b.unwritten];
  if (a.xml && b.xml) merged.xml = { ...a.xml, ...b.xml, namespaces: { ...a.xml.namespaces, ...b.xml.namespaces } };
  if (a.discriminator && b.discriminator && a.discriminator.field === b.discriminator.field) {
    const map = { ...a.discriminator.map, ...b.discriminator.map };
    merged.discriminator = { ...a.discriminator, ...present(b.discriminator), map };
  }
  if (a.hooks && b.hooks) {
    const hooksOf = (name: (typeof HOOK_NAMES)[number]): unknown[] =>
      [a.hooks?.[name] ?? [], b.hooks?.[name] ?? []].flat();
    merged.hooks = Object.fromEntries(HOOK_NAMES.map((name) => [name, [...new Set(hooksOf(name))]]));
  }
  return merged;
}

export function overlay(a: PropertyDefinition, b: PropertyDefinition): PropertyDefinition {
  return { ...a, ...present(b), ...(a.xml && b.xml && { xml: { ...a.xml, ...present(b.xml) } }) };
}

function join<T>(a: readonly T[] | undefined, b: readonly T[] | undefined): T[] | undefined {
  return a || b ? ([a ?? [], b ?? []].flat() as T[]) : undefined;
}

export function present<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, member]) => member !== undefined)) as T;
}
