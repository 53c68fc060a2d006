import { TransformationType } from 'class-transformer';
import { designTypeOf } from '../../metadata/compiled/design-types.js';
import type { Definition, Policy, PropertyDefinition } from '../../metadata/definition.js';
import { present } from '../../metadata/merge.js';
import { describe, lineage } from '../../metadata/prototypes.js';
import type { Class } from '../../metadata/value-type.js';
import { inScope, limitsOf } from './groups-and-versions.js';
import { decoratedKeys, isDecorated, typeClassOf, type Storage } from './storage.js';
import { discriminatorOf, keptDiscriminators } from './subtypes.js';
import { withTransforms } from './transforms.js';
import { preparerOf, typeRules } from './types.js';

const { CLASS_TO_PLAIN: OUT, PLAIN_TO_CLASS: IN } = TransformationType;

/**
 * What class-transformer's decorators add to the definition of `heir`, at the place of `target` among its ancestors.
 *
 * class-transformer inherits by rules of its own, so each property is worked out for `heir` as a whole. It is stated
 * once, by the last class that decorates it, so that this package's decorators in later classes come on top.
 */
export function translate(storage: Storage, target: Class, heir: Class, excludeAll: boolean): Definition | undefined {
  const family = lineage(heir) as Class[];
  const discriminator = discriminatorOf(storage, target);
  const kept = keptDiscriminators(storage, target).filter(
    (field) => !family.some((one) => decoratedKeys(storage, one).includes(field)),
  );
  if (!isDecorated(storage, target) && !discriminator && kept.length === 0) return undefined;
  const { policy, owner } = policyOf(storage, family, excludeAll);
  const later = family.slice(family.indexOf(target) + 1).flatMap((one) => decoratedKeys(storage, one));
  const properties = decoratedKeys(storage, target).map((key): [string, PropertyDefinition] => {
    const show = storage._exposeMetadatas.get(target)?.has(key) || undefined;
    return [key, present({ show, ...(!later.includes(key) && propertyOf(storage, heir, key, policy === 'all')) })];
  });
  return {
    exclusionPolicy: owner === target ? policy : undefined,
    properties: Object.fromEntries([...kept.map((field) => [field, { name: field }]), ...properties]),
    discriminator,
  };
}

/** A class-level `@Exclude` holds for subclasses too. In class-transformer it does not, and they show every field. */
function policyOf(storage: Storage, family: readonly Class[], excludeAll: boolean): { policy?: Policy; owner?: Class } {
  const owner = family.findLast((one) => storage.getStrategy(one) !== 'none');
  if (excludeAll && owner !== family.at(-1)) {
    return { policy: 'all', owner: family.findLast((one) => isDecorated(storage, one)) };
  }
  return owner ? { policy: storage.getStrategy(owner) === 'excludeAll' ? 'all' : 'none', owner } : {};
}

function propertyOf(storage: Storage, heir: Class, key: string, closed: boolean): PropertyDefinition {
  const member = describe(heir, key);
  const isExposed = (direction: number): boolean => storage.getExposedProperties(heir, direction).includes(key);
  const isExcluded = (direction: number): boolean => storage.getExcludedProperties(heir, direction).includes(key);
  const exposed = { out: isExposed(OUT), in: isExposed(IN) };
  // Under policy `all` the lack of `show` hides it, which leaves room for this package's `@Show`.
  const needsExposing = closed && (exposed.out || exposed.in);
  // A getter or method is no own key, so class-transformer writes it only where it is exposed.
  const written = !isExcluded(OUT) && (exposed.out || !(needsExposing || (member && !closed)));
  const read = !isExcluded(IN) && (exposed.in || !needsExposing);
  const options = storage.findExposeMetadata(heir, key)?.options ?? {};
  const names = storage
    .getExposedMetadatas(heir)
    .flatMap((one) => (one.propertyName === key && one.options?.name) || []);
  if (!written && !read) return { hide: true, aliases: names };
  // Input may have the names that ancestors gave it, and its key if the new name is exposed only for output.
  const aliases = [...(exposed.in ? [] : [key]), ...names].filter((name) => name !== (options.name || key));
  const transforms = {
    out: written ? storage.findTransformMetadatas(heir, key, OUT) : [],
    in: storage.findTransformMetadatas(heir, key, IN),
  };
  const type = storage.findTypeMetadata(heir, key);
  const typed = type && typeRules(storage, type, transforms.out.length > 0);
  const settle = type && typeClassOf(type) === Date ? preparerOf(Date) : undefined;
  return {
    // class-transformer writes a method under its full name, `get` included.
    name: options.name || (/^get\p{Lu}/u.test(key) && member?.value ? key : undefined),
    aliases: aliases.length > 0 && !closed ? [...new Set(aliases)] : undefined,
    ...{ readOnly: !read || undefined, writeOnly: !written || undefined },
    fieldOnly: !exposed.out || undefined,
    ...limitsOf(options),
    ...typed?.rules,
    scoped: (property, views, version) => {
      const call = { views, version };
      const decorated = { key, member, exposed, transforms, conversion: typed?.conversion, settle };
      const scoped = withTransforms(inScope(property, options, call), decorated, call);
      // A type that this package's decorators give may read a number in its own way.
      if (property.type !== typed?.rules.type) return scoped;
      const isDate = !type && !scoped.deserialize && !scoped.getter && designTypeOf(heir, key) === Date;
      const prepare = preparerOf(isDate ? Date : type && typeClassOf(type));
      return prepare ? { ...scoped, prepare } : scoped;
    },
  };
}
