import type { TypeMetadata } from 'class-transformer';
import type { PropertyDefinition } from '../../metadata/definition.js';
import { loose } from '../../metadata/loose-type.js';
import { makeShape } from '../../metadata/shape.js';
import { listOf, mapOf, setOf, type Class, type Target, type ValueType } from '../../metadata/value-type.js';
import { bytesOf } from '../../values/bytes.js';
import { typeClassOf, type Storage } from './storage.js';
import { ownSubtypes } from './subtypes.js';

/** What a `@Type` comes to. */
interface Typed {
  readonly rules: PropertyDefinition;
  readonly conversion?: (value: unknown) => unknown;
}

const UNIONS = new WeakMap<TypeMetadata, Target>();

/** @param transformed The value that is written may be of another kind than the field. */
export function typeRules(storage: Storage, metadata: TypeMetadata, transformed: boolean): Typed {
  const type = typeClassOf(metadata);
  const { reflectedType, options } = metadata;
  const conversion = reflectedType === type ? undefined : refiller(reflectedType);
  const subtypes = ownSubtypes(storage, metadata);
  if (subtypes) {
    const base = type === undefined || type === Object ? unionOf(metadata) : type;
    return { rules: { type: oneOrMany(base, reflectedType, transformed), subtypes }, conversion };
  }
  // A declared Buffer would be written as base64, which class-transformer does not do.
  if (type?.prototype instanceof Uint8Array) return { rules: {}, conversion: (value) => toBuffer(type, value) };
  if (type === undefined || ([Object, Array, Set, Map, Promise] as unknown[]).includes(type)) {
    const container = [Set, Map].find((one) => one === type || one === reflectedType);
    return { rules: { type: container && !transformed ? () => container : undefined } };
  }
  return {
    rules: {
      type: oneOrMany(type, reflectedType, transformed),
      // Without a discriminator, class-transformer writes any instance by the rules of the class that is named.
      bounded: !options?.discriminator || undefined,
    },
    conversion,
  };
}

/** class-transformer gives a list the subclass of `Array` or `Set` that its field is declared as. */
function refiller(reflectedType: Class | undefined): Typed['conversion'] {
  const prototype: unknown = reflectedType?.prototype;
  if (!(prototype instanceof Array || prototype instanceof Set)) return undefined;
  return (value) => {
    const made = new (reflectedType as new () => unknown[] | Set<unknown>)();
    for (const item of Array.isArray(value) ? value : [value]) {
      if (made instanceof Set) made.add(item);
      else made.push(item);
    }
    return made;
  };
}

function oneOrMany(target: Target, reflectedType: unknown, transformed: boolean): ValueType {
  const item = (): Target => target;
  if (transformed) return loose(target);
  if (reflectedType === Array) return listOf(item);
  if (reflectedType === Set) return setOf(item);
  if (reflectedType === Map) return mapOf('string', item);
  return reflectedType === target ? item : loose(target);
}

/** Stands for the base class that unrelated subtypes lack. */
function unionOf(metadata: TypeMetadata): Target {
  const names = metadata.options.discriminator?.subTypes.map(({ value }) => value?.name) ?? [];
  if (!UNIONS.has(metadata)) UNIONS.set(metadata, makeShape(names.join('Or'), { name: names.join('Or') }));
  return UNIONS.get(metadata) as Target;
}

/** A count of milliseconds is exact. Text in other forms than RFC 3339 depends on the host's time zone. */
export function fromMilliseconds(raw: unknown): unknown {
  if (Array.isArray(raw)) return raw.map((item: unknown) => (Array.isArray(item) ? item : fromMilliseconds(item)));
  return Number.isInteger(raw) ? (new Date(raw as number).toJSON() ?? raw) : raw;
}

function toBuffer(type: Class, value: unknown): unknown {
  return (type as unknown as { from(source: unknown): unknown }).from(
    typeof value === 'string' ? value : bytesOf(value),
  );
}
