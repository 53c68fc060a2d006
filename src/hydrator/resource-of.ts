import { settleDigits } from '../resource/digits.js';
import { wrapDocument, type Resource } from '../resource/resource.js';
import type { Source } from './source.js';

/** Makes the object it is given the `this` of its subclass. */
class Adopting {
  constructor(object: object) {
    return object;
  }
}

/** Puts a private field on any object. It is as invisible as an entry in a WeakMap, and far cheaper to add. */
class Stamped extends Adopting {
  #source: Source;

  constructor(object: object, source: Source) {
    super(object);
    this.#source = source;
  }

  static write(object: object, source: Source): void {
    if (#source in object) object.#source = source;
    else if (Object.isExtensible(object)) new Stamped(object, source);
    else sealed.set(object, source);
  }

  static read(object: object): Source | undefined {
    return #source in object ? object.#source : sealed.get(object);
  }
}

// Newer engines refuse a private field on an object that is not extensible.
const sealed = new WeakMap<object, Source>();

const SHARED: unique symbol = Symbol.for('represent-hal.sources');

// A private field belongs to one class, so all installed copies of the package use that of the first to load.
const stamps = ((globalThis as { [SHARED]?: typeof Stamped })[SHARED] ??= Stamped);

export function remember(instance: object, source: Source): void {
  stamps.write(instance, source);
}

/** The `Resource` that `deserialize` last read an object from, with its links. Undefined for any other object. */
export function resourceOf(instance: object): Resource | undefined {
  const source = typeof instance === 'object' && instance !== null ? stamps.read(instance) : undefined;
  return source && resourceAt(source);
}

const documents = new WeakMap<Source, object>();

/** Notes the whole document, for a root source whose body is only a part of it or stands in for a list. */
export function rememberDocument(root: Source, body: unknown): void {
  if (typeof body === 'object' && body !== null && body !== root.body) documents.set(root, body);
}

function resourceAt(source: Source): Resource {
  settleDigits(documents.get(source) ?? source.body);
  return (source.resource ??= wrapDocument(source.body, source.traits, source.parent && resourceAt(source.parent)));
}
