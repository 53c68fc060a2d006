import type { Class, Target } from '../value-type.js';

/** What is known of a class that Nest's `PartialType`, `PickType`, `OmitType` or `IntersectionType` made. */
export interface MappedType {
  /** The classes it was made from, each with the fields of a new instance. */
  readonly sources: ReadonlyMap<Target, readonly string[]>;
  /** False if a source could not be found. */
  readonly complete: boolean;
  readonly partial: boolean;
  /** Those of these properties that it leaves out. */
  omits(keys: readonly string[]): string[];
}

const NEST_HELPER = 'inheritPropertyInitializers';
/** The same call once a minifier has renamed it. */
const MINIFIED = /^class[^{]*\{(?:static\{[^{}]*\})?constructor\(\)\{.{0,30}\(this,[\w$]+(?:,[\w$]+)?\)[)}]+$/;

const known = new WeakMap<Class, MappedType | undefined>();

/**
 * Such a class is no subclass of its source, and records it nowhere. All it does is make an instance of the source, list
 * that one's fields with `Object.getOwnPropertyNames`, and copy the chosen ones. So one run of its constructor is watched.
 */
export function mappedTypeOf(target: Target): MappedType | undefined {
  if (typeof target !== 'function') return undefined;
  if (!known.has(target as Class)) known.set(target as Class, examine(target as Class));
  return known.get(target as Class);
}

function examine(mapped: Class): MappedType | undefined {
  const text = Function.prototype.toString.call(mapped);
  const certain = text.includes(NEST_HELPER) && text.length < 400;
  if (!certain && !MINIFIED.test(text)) return undefined;
  const sources = sourcesOf(mapped);
  if (!certain && sources.size === 0) return undefined;
  const omitted = new Map<string, boolean>();
  return {
    sources,
    complete: sources.size > 0 && namesOnly(mapped.name, [...sources.keys()]),
    partial: mapped.name.startsWith('Partial'),
    omits: (keys) => {
      const fresh = keys.filter((key) => !omitted.has(key));
      const copied = fresh.length > 0 && sources.size === 1 ? copiedOf(mapped, [...sources.keys()], fresh) : fresh;
      for (const key of fresh) omitted.set(key, !copied.includes(key));
      return keys.filter((key) => omitted.get(key));
    },
  };
}

/** An intersection is named after all its sources, which shows whether one was missed. */
function namesOnly(name: string, sources: readonly Target[]): boolean {
  if (!name.startsWith('Intersection')) return true;
  if (name === 'IntersectionClassType' || name === 'IntersectionTypeClass') return sources.length > 1;
  return name === `Intersection${sources.map((source) => source.name).join('')}`;
}

function sourcesOf(mapped: Class): Map<Target, string[]> {
  const sources = new Map<Target, string[]>();
  let listed: object | undefined;
  // A source may be mapped too. Only the outermost copy goes on to ask the new object for this extra name.
  const list = (instance: object, names: string[]): string[] => ((listed = instance), [...names, 'constructor']);
  watch(mapped, list, {
    get: (_, key) => {
      if (key !== 'constructor') return undefined;
      if (listed) sources.set(listed.constructor as Class, Object.keys(listed));
      return mapped;
    },
  });
  return sources;
}

/** Offers the constructor a source that has all these fields, and sees which of them it copies. */
function copiedOf(mapped: Class, sources: readonly Target[], keys: readonly string[]): string[] {
  const copied: string[] = [];
  const list = (instance: object, names: string[]): string[] => {
    if (!sources.includes(instance.constructor as Class)) return names;
    for (const key of keys) if (!Reflect.defineProperty(instance, key, { value: true })) copied.push(key);
    return [...keys];
  };
  watch(mapped, list, { get: () => undefined, set: (_, key) => copied.push(String(key)) > 0 });
  return copied;
}

/** Runs the constructor on a throwaway object. The built-in is back in place before any other code can run. */
function watch(
  mapped: Class,
  list: (instance: object, names: string[]) => string[],
  traps: ProxyHandler<object>,
): void {
  const namesOf = Object.getOwnPropertyNames;
  function Throwaway(): void {}
  Throwaway.prototype = new Proxy({}, traps);
  const watching = (object: object): string[] =>
    typeof object === 'object' && !Object.hasOwn(object, 'constructor')
      ? list(object, namesOf(object))
      : namesOf(object);
  if (!Reflect.set(Object, 'getOwnPropertyNames', watching)) return;
  try {
    Reflect.construct(mapped, [], Throwaway);
  } catch {
    // It only looked like a mapped type, and needs its own prototype.
  } finally {
    Object.getOwnPropertyNames = namesOf;
  }
}
