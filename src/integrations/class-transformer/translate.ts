import { TransformationType, type TransformMetadata, type TypeHelpOptions, type TypeMetadata } from 'class-transformer';
import { DefinitionError } from '../../errors/errors.js';
import type { Definition, DiscriminatorDefinition, PropertyDefinition } from '../../metadata/definition.js';
import { loose } from '../../metadata/loose-type.js';
import { lineage } from '../../metadata/registry.js';
import { listOf, mapOf, setOf, type Class, type ValueType } from '../../metadata/value-type.js';
import { describe } from '../../metadata/prototypes.js';
import { decoratedKeys, tablesOf, type Storage } from './storage.js';

const { CLASS_TO_PLAIN: OUT, PLAIN_TO_CLASS: IN } = TransformationType;

/** What class-transformer's decorators say about one class, as this class's own part of a definition. */
export function translate(storage: Storage, target: Class, excludeAll: boolean): Definition | undefined {
  const family = lineage(target) as Class[];
  const discriminator = discriminatorOf(storage, target);
  const decorated = (one: Class): boolean => tablesOf(storage).some((table) => table.has(one));
  if (!decorated(target)) return discriminator && { discriminator };
  const strategies = family.map((one) => storage.getStrategy(one));
  const strategy = strategies.findLast((one) => one !== 'none') ?? (excludeAll ? 'excludeAll' : 'none');
  const own = decoratedKeys(storage, target);
  const inherited = family.flatMap((one) => decoratedKeys(storage, one));
  const properties = [...new Set(inherited)].map((key): [string, PropertyDefinition] => {
    const limits = limitsOf(storage, target, key, strategy === 'excludeAll');
    return [
      key,
      own.includes(key) && !limits.hide ? { ...propertyOf(storage, target, key, limits), ...limits } : limits,
    ];
  });
  const policy = strategy === 'excludeAll' ? 'all' : strategies.at(-1) === 'exposeAll' ? 'none' : undefined;
  return { exclusionPolicy: policy, properties: Object.fromEntries(properties), discriminator };
}

/** These are restated for every subclass: there, an ancestor's `@Exclude` beats its own `@Expose`. */
function limitsOf(storage: Storage, target: Class, key: string, excludeAll: boolean): PropertyDefinition {
  const exposed = (direction: number): boolean => storage.getExposedProperties(target, direction).includes(key);
  // A getter or method is no own key, so class-transformer reaches it only where it is exposed.
  const needsExposing = (direction: number): boolean =>
    direction === OUT ? excludeAll || describe(target, key) !== undefined : excludeAll;
  const has = (direction: number): boolean =>
    !storage.getExcludedProperties(target, direction).includes(key) &&
    (exposed(direction) || !needsExposing(direction));
  // Under policy `all` the lack of `show` hides it, which leaves room for this package's `@Show`.
  const unmentioned =
    excludeAll && !exposed(OUT) && !exposed(IN) && !storage.getExcludedProperties(target, OUT).includes(key);
  if (unmentioned) return {};
  if (has(OUT)) return has(IN) ? {} : { readOnly: true };
  return has(IN) ? { writeOnly: true } : { hide: true };
}

function propertyOf(storage: Storage, target: Class, key: string, limits: PropertyDefinition): PropertyDefinition {
  const expose = storage._exposeMetadatas.get(target)?.get(key);
  const type = storage._typeMetadatas.get(target)?.get(key);
  const { name, groups, since, until } = expose?.options ?? {};
  const outward = limits.writeOnly ? [] : transformsOf(storage, target, key, OUT);
  const inward = transformsOf(storage, target, key, IN);
  const exposed = storage.getExposedProperties(target, OUT).includes(key);
  return {
    // class-transformer writes a method under its full name, `get` included.
    name: name ?? (/^get\p{Lu}/u.test(key) && describe(target, key)?.value ? key : undefined),
    ...{ show: expose ? true : undefined, views: groups?.length ? groups : undefined },
    since: since ? String(since) : undefined,
    // class-transformer's `until` is exclusive, and `2-dev` is the last version before 2.
    until: until ? `${until}-dev` : undefined,
    type: type && typeOf(type, outward.length > 0),
    ...(outward.length > 0 && transformedAccess(target, key, outward, exposed)),
    ...(inward.length > 0 && { deserialize: (value) => run(inward, value, key, { [name ?? key]: value }, IN) }),
  };
}

/** A getter, not `serialize`: these transforms also run on null and undefined, and often compute from the object. */
function transformedAccess(
  target: Class,
  key: string,
  transforms: TransformMetadata[],
  exposed: boolean,
): PropertyDefinition {
  const member = describe(target, key);
  const getter = (object: unknown): unknown => {
    if (!exposed && !Object.hasOwn(object as object, key)) return undefined;
    const value: unknown = Reflect.get(object as object, key);
    const result = run(transforms, value, key, object, OUT);
    return result === value && typeof value === 'function' ? value.call(object) : result;
  };
  return member && !member.set
    ? { getter }
    : { getter, setter: (object, value) => Reflect.set(object as object, key, value) };
}

function transformsOf(storage: Storage, target: Class, key: string, direction: number): TransformMetadata[] {
  const transforms = storage.findTransformMetadatas(target, key, direction);
  if (transforms.some(({ options }) => options?.groups?.length || options?.since || options?.until)) {
    // Passing over one that masks a value would reveal it.
    throw new DefinitionError(
      `${target.name}.${key} has a @Transform with groups, since or until, which is not supported. ` +
        'Use @Property({ serialize }), which gets the context, or one property for each view.',
    );
  }
  return transforms;
}

function run(
  transforms: TransformMetadata[],
  initial: unknown,
  key: string,
  obj: unknown,
  type: TransformationType,
): unknown {
  return transforms.reduce((value, { transformFn }) => transformFn({ value, key, obj, type, options: {} }), initial);
}

/** @param transformed The value that is written may be of another kind than the field. */
function typeOf(metadata: TypeMetadata, transformed: boolean): ValueType | undefined {
  const type = classOf(metadata);
  const { reflectedType } = metadata;
  if ([Object, Array, Set, Map, Promise, undefined].includes(type as never) || type?.prototype instanceof Uint8Array)
    return undefined;
  const item = (): Class => type as Class;
  if (transformed) return loose(item());
  if (reflectedType === Array) return listOf(item);
  if (reflectedType === Set) return setOf(item);
  if (reflectedType === Map) return mapOf('string', item);
  return reflectedType === type ? item : loose(item());
}

function classOf({ typeFunction, reflectedType, target, propertyName }: TypeMetadata): Class | undefined {
  const refuse = (): never => {
    throw new DefinitionError(
      `${target.name}.${propertyName} has a @Type that depends on the data. Use a discriminator.`,
    );
  };
  const type: unknown = typeFunction ? typeFunction(new Proxy({} as TypeHelpOptions, { get: refuse })) : reflectedType;
  if (typeFunction !== undefined && typeof type !== 'function') {
    throw new DefinitionError(
      `The @Type of ${target.name}.${propertyName} gives no class. An import cycle can cause that.`,
    );
  }
  return type as Class | undefined;
}

/** class-transformer declares subtypes on each property that holds them. Here they belong to the base class. */
function discriminatorOf(storage: Storage, base: Class): DiscriminatorDefinition | undefined {
  const all = [...storage._typeMetadatas.values()].flatMap((byKey) => [...byKey.values()]);
  const found = all.flatMap((metadata) => {
    const discriminator = metadata.options?.discriminator;
    const related = discriminator?.subTypes.some(({ value }) => value === base || value?.prototype instanceof base);
    return discriminator && related && classOf(metadata) === base ? discriminator : [];
  });
  const [field, ...others] = new Set(found.map(({ property }) => property));
  if (field === undefined) return undefined;
  if (others.length > 0)
    throw new DefinitionError(`${base.name} has more than one discriminator: ${field}, ${others.join(', ')}.`);
  const subtypes = found.flatMap(({ subTypes }) => subTypes.map(({ name, value }) => [name, () => value] as const));
  return { field, map: Object.fromEntries(subtypes), fallback: () => base };
}
