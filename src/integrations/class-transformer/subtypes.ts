import type { DiscriminatorDescriptor, TypeMetadata } from 'class-transformer';
import type { DiscriminatorDefinition } from '../../metadata/definition.js';
import type { Class } from '../../metadata/value-type.js';
import { typeClassOf, type Storage } from './storage.js';

// class-transformer declares subtypes on each property that holds them. Here they belong to the base class where they
// can, so that they are told apart wherever it appears.

/** The discriminator of a base class, if every property that names one for it agrees. */
export function discriminatorOf(storage: Storage, base: Class): DiscriminatorDefinition | undefined {
  const isSubtype = ({ value }: { value: Class }): boolean => value === base || value?.prototype instanceof base;
  const found = discriminated(storage)
    .filter(
      ([metadata, { subTypes }]) => subTypes.every(isSubtype) && base !== Object && typeClassOf(metadata) === base,
    )
    .map(([, discriminator]) => discriminator);
  const subTypes = found.flatMap((one) => one.subTypes);
  const [field, ...others] = new Set(found.map(({ property }) => property));
  const ambiguous = subTypes.some((a) => subTypes.some((b) => a.name === b.name && a.value !== b.value));
  return field === undefined || others.length > 0 || ambiguous
    ? undefined
    : definitionOf({ property: field, subTypes }, base);
}

/** The subtypes of one property, where they cannot belong to a base class. */
export function ownSubtypes(storage: Storage, metadata: TypeMetadata): DiscriminatorDefinition | undefined {
  const discriminator = metadata.options?.discriminator;
  if (!discriminator) return undefined;
  const base = typeClassOf(metadata) ?? Object;
  const shared = discriminatorOf(storage, base);
  const isShared = discriminator.subTypes.every(({ name, value }) => shared?.map[name]?.() === value);
  return isShared ? undefined : definitionOf(discriminator, base);
}

/** The discriminators that `keepDiscriminatorProperty` leaves on instances of this class. */
export function keptDiscriminators(storage: Storage, target: Class): string[] {
  return discriminated(storage).flatMap(([metadata, { property, subTypes }]) => {
    const isRelated = subTypes.some(({ value }) => value === target || value?.prototype instanceof target);
    const isNamed = (): boolean => subTypes.some(({ value }) => value === target) || typeClassOf(metadata) === target;
    return metadata.options.keepDiscriminatorProperty && target !== Object && isRelated && isNamed() ? property : [];
  });
}

function discriminated(storage: Storage): [TypeMetadata, DiscriminatorDescriptor][] {
  const found: [TypeMetadata, DiscriminatorDescriptor][] = [];
  for (const byKey of storage._typeMetadatas.values()) {
    for (const metadata of byKey.values()) {
      if (metadata.options?.discriminator?.subTypes.length) found.push([metadata, metadata.options.discriminator]);
    }
  }
  return found;
}

function definitionOf({ property, subTypes }: DiscriminatorDescriptor, base: Class): DiscriminatorDefinition {
  return {
    field: property,
    map: Object.fromEntries(subTypes.map(({ name, value }) => [name, () => value])),
    ...(base !== Object && { fallback: () => base }),
    ...(subTypes.some(({ name }) => typeof name === 'number') && { numbers: true }),
  };
}
