import { isPlainObject } from '../../data/members.js';
import { sameData } from '../../models/same-data.js';
import type { Scope } from '../../plan/plan.js';
import { contentsOf, isCompound, modelOf, planOf } from './contents.js';
import type { Secret, Survey } from './secrets.js';

/** A member of what `toJSON` gave that looks like a hidden value, which may be chance. */
export interface Suspect {
  readonly container: object;
  /** The objects that lead to it, `container` last. */
  readonly containers: readonly object[];
  /** The keys that lead to it, its own last. */
  readonly steps: readonly unknown[];
  readonly value: unknown;
  readonly secret: Secret;
  /** It is the whole hidden value, under the hidden property's own name. */
  readonly isCopy: boolean;
  /** The part of the hidden value that was found in it. */
  readonly found: unknown;
}

/** Shorter text is in too many words to be looked for inside them. */
const SHORTEST = 3;
/** How far a hidden value is followed through instances of classes, which may lead to a whole application. */
const MOST_INSTANCES = 2;

export function suspectsIn(json: unknown, { secrets, visible }: Survey, scope: Scope): Suspect[] {
  const index = new SecretIndex();
  for (const secret of secrets) index.add(secret, visible, scope);
  const suspects: Suspect[] = [];
  const seen = new Set<object>();
  const visit = (container: object, containers: readonly object[], steps: readonly unknown[]): void => {
    for (const [key, value] of contentsOf(container, scope)) {
      const here = { container, containers, value, steps: [...steps, key] };
      const copied = index.copied(key, value, container);
      const matches = copied ? [] : [...index.within(value), ...(typeof key === 'string' ? index.within(key) : [])];
      if (copied) suspects.push({ ...here, secret: copied, isCopy: true, found: copied.value });
      for (const [found, secret] of matches) suspects.push({ ...here, secret, isCopy: false, found });
      // What is still an instance with rules of its own is written by them.
      if (copied || !isCompound(value) || planOf(value, scope) || modelOf(value, scope)) continue;
      // The same goes for an object that was there before: its own turn comes, if it has a `toJSON`.
      const isOld = visible.has(value) && !isPlainObject(value) && !Array.isArray(value) && 'toJSON' in value;
      if (!isOld && !containers.includes(value) && (isData(value) || !seen.has(value))) {
        seen.add(value);
        visit(value, [...containers, value], here.steps);
      }
    }
  };
  visit([json], [], []);
  return suspects;
}

/** Data is looked through wherever it stands, as it is written wherever it stands. */
function isData(value: object): boolean {
  return isPlainObject(value) || Symbol.iterator in value || !('toJSON' in value);
}

/** A value as it is found in JSON. */
function formOf(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null || isCompound(value)) return value;
  const json = (value as { toJSON?(): unknown }).toJSON?.();
  return typeof json === 'string' ? json : value;
}

/** Finds hidden values in time that does not grow with their number. */
class SecretIndex {
  private readonly byName = new Map<unknown, Map<unknown, Secret[]>>();
  private readonly byValue = new Map<unknown, Secret>();
  /** The lengths of the texts that start with these characters. */
  private readonly lengths = new Map<string, Set<number>>();

  add(secret: Secret, visible: ReadonlySet<unknown>, scope: Scope): void {
    for (const name of new Set([secret.key.replace(/^#/, ''), secret.name])) {
      const named = this.byName.get(name) ?? new Map<unknown, Secret[]>();
      const form = bucketOf(secret.value);
      const alike = named.get(form);
      if (alike) alike.push(secret);
      else this.byName.set(name, named.set(form, [secret]));
    }
    // As `JSON.stringify` would put the member in a text.
    this.addText(`${JSON.stringify(secret.key)}:`, secret);
    const seen = new Set<unknown>();
    const addPart = (part: unknown, instances: number): void => {
      if (part === null || part === undefined || part === '' || seen.size === seen.add(part).size) return;
      const form = formOf(part);
      this.byValue.set(form, secret);
      if (typeof form === 'string') this.addText(JSON.stringify(form).slice(1, -1), secret);
      if (typeof form === 'string' || typeof form === 'number') this.addText(String(form), secret);
      if (!isCompound(part) || visible.has(part)) return;
      const left = instances - Number(!isPlainObject(part) && !(Symbol.iterator in part));
      if (left >= 0) for (const [, inner] of contentsOf(part, scope)) addPart(inner, left);
    };
    addPart(secret.value, MOST_INSTANCES);
  }

  private addText(text: string, secret: Secret): void {
    if (text.length < SHORTEST) return;
    const start = text.slice(0, SHORTEST);
    this.byValue.set(text, secret);
    this.lengths.set(start, (this.lengths.get(start) ?? new Set<number>()).add(text.length));
  }

  /** The secret that this member is a copy of. Of several that are equal, the container's own is preferred. */
  copied(key: unknown, value: unknown, container: object): Secret | undefined {
    const alike = this.byName.get(key)?.get(bucketOf(value));
    if (!alike) return undefined;
    const same = typeof bucketOf(value) === 'symbol' ? alike.filter((one) => resembles(value, one.value)) : alike;
    return same.length > 8 ? same[0] : (same.find(({ owner }) => owner === container) ?? same[0]);
  }

  within(value: unknown): [unknown, Secret][] {
    const form = formOf(value);
    const whole = this.byValue.get(form);
    if (whole) return [[form, whole]];
    const found = new Map<unknown, Secret>();
    for (let at = 0; typeof form === 'string' && at <= form.length - SHORTEST; at++) {
      for (const length of this.lengths.get(form.slice(at, at + SHORTEST)) ?? []) {
        const part = form.slice(at, at + length);
        const secret = this.byValue.get(part);
        if (secret) found.set(part, secret);
      }
    }
    return [...found];
  }
}

const OBJECTS: unique symbol = Symbol('objects');

function bucketOf(value: unknown): unknown {
  const form = formOf(value);
  return typeof form === 'object' && form !== null ? OBJECTS : form;
}

/** A related model is copied in whatever form its parent gives it. */
function resembles(copy: unknown, hidden: unknown): boolean {
  const [first] = [hidden].flat();
  return (isCompound(first) && !isPlainObject(first) && !(first instanceof Map)) || sameData(copy, hidden);
}
