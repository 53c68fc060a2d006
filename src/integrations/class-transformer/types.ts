import type { TypeMetadata } from 'class-transformer';
import { isPlainObject, isRecord } from '../../data/members.js';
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

/** What class-transformer would make of input for this class, where that is exact and the type alone would refuse it. */
export function preparerOf(type: unknown): PropertyDefinition['prepare'] {
  const convert = type === Date ? fromMilliseconds : type === String || type === Number ? asText : undefined;
  return convert && ((raw) => (Array.isArray(raw) ? raw.map(convert) : convert(raw)));
}

/** Text in other forms than RFC 3339 stays refused, since it depends on the host's time zone. */
function fromMilliseconds(raw: unknown): unknown {
  return Number.isInteger(raw) ? (new Date(raw as number).toJSON() ?? raw) : raw;
}

/** Input may be an entity, with an `ObjectId` or a `Decimal` in it. */
function asText(raw: unknown): unknown {
  if (raw instanceof Date || isPlainObject(raw) || !isRecord(raw)) return raw;
  return raw.toString === Object.prototype.toString ? raw : String(raw);
}

function toBuffer(type: Class, value: unknown): unknown {
  return (type as unknown as { from(source: unknown): unknown }).from(
    typeof value === 'string' ? value : bytesOf(value),
  );
}
