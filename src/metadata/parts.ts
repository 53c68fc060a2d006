import { DefinitionError } from '../errors/errors.js';
import { withExpressions } from './code/roles.js';
import type { Definition } from './definition.js';
import type { Class, Target } from './value-type.js';

/** A global symbol, so that two installed copies of the package see the same definitions. */
export const DEFINITIONS: unique symbol = Symbol.for('represent-hal.definitions');
const SHARED: unique symbol = Symbol.for('represent-hal.registry');

/** One decorator's or one `define` call's part of a definition. `time` puts the parts in source order. */
interface Entry {
  readonly time: number;
  readonly definition: Definition;
  /** The member that the decorator stands on. */
  readonly member?: string | undefined;
}

/** What becomes of members of the input that a class does not declare. `cautious` refuses what may be a field. */
export type Undeclared = 'copy' | 'ignore' | 'cautious';

/** Metadata that another library keeps. */
interface Source {
  /** @param heir The class that the definition is for: `target` or a subclass. */
  partFor(target: Class, heir: Class): Definition | undefined;
  /** Undefined for a class that is none of the library's models. */
  undeclaredIn(target: Class): Undeclared | undefined;
}

const shared = ((globalThis as { [SHARED]?: { time: number; sources: Map<string, Source> } })[SHARED] ??= {
  time: 0,
  sources: new Map(),
});

/** A source is asked when a class is first used, so it also covers classes that are imported later. */
export function addSource(name: string, source: Source): void {
  shared.sources.set(name, source);
  tick();
}

export function hasSource(name: string): boolean {
  return shared.sources.has(name);
}

/** Changes whenever anything is declared, so that cached plans can tell they are out of date. */
export function revision(): number {
  return shared.time;
}

export function tick(): number {
  return ++shared.time;
}

/** Adds to the definition of a class, a shape or a class's decorator metadata. */
export function addDefinition(holder: object, definition: object, time: number = tick(), member?: string): void {
  refuseHiddenArray(holder, definition);
  if (!Object.hasOwn(holder, DEFINITIONS)) Object.defineProperty(holder, DEFINITIONS, { value: [] });
  entriesOn(holder).push({ time, definition: definition as Definition, member });
  tick();
}

/** An array is written as a list with no look at its class, so the rule would hide nothing. */
export function refuseHiddenArray(target: object, definition: Definition<never> | null | undefined): void {
  if (definition?.hide && typeof target === 'function' && target.prototype instanceof Array)
    throw new DefinitionError(`${target.name} is an array, so it cannot be hidden. Hide the properties that hold it.`);
}

function entriesOn(holder: object | null | undefined): Entry[] {
  return holder && Object.hasOwn(holder, DEFINITIONS) ? (holder as { [DEFINITIONS]: Entry[] })[DEFINITIONS] : [];
}

function metadataOf(target: Target): object | null | undefined {
  const key = Symbol.metadata ?? Symbol.for('Symbol.metadata');
  return Object.hasOwn(target, key) ? (Reflect.get(target, key) as object | null) : undefined;
}

/** Stays the same while the definition of a target does. Undefined if another library may change it unnoticed. */
export function stampOf(target: Target): number | undefined {
  // A class gets its decorator metadata only after the last decorator has run.
  return shared.sources.size > 0 ? undefined : shared.time * 2 + (metadataOf(target) ? 1 : 0);
}

function entriesOf(target: Target): Entry[] {
  return [...entriesOn(metadataOf(target)), ...entriesOn(target)].sort((a, b) => a.time - b.time);
}

/** The parts declared with this package on this very class, in source order and as they were given. */
export function declaredParts(target: Target): Definition[] {
  return entriesOf(target).map((entry) => entry.definition);
}

function foreignParts(target: Target, heir: Target): Definition[] {
  if (typeof target !== 'function') return [];
  return [...shared.sources.values()].flatMap((source) => source.partFor(target as Class, heir as Class) ?? []);
}

export function undeclaredIn(target: Target): Undeclared | undefined {
  if (typeof target !== 'function' || target === Object) return undefined;
  return [...shared.sources.values()].flatMap((source) => source.undeclaredIn(target as Class) ?? [])[0];
}

/** All parts that one class adds to its own definition or to that of a subclass. */
export function partsFor(target: Target, heir: Target = target): Definition[] {
  return [...foreignParts(target, heir), ...declaredParts(target).map(withExpressions)];
}

/** The members of this very class that have a decorator, and so are sure to exist. */
export function decoratedMembers(target: Target): string[] {
  const foreign = foreignParts(target, target).flatMap(({ properties = {} }) => Object.keys(properties));
  return [...foreign, ...entriesOf(target).flatMap(({ member }) => member ?? [])];
}
