import type { Definition, PropertyDefinition } from '../metadata/definition.js';
import { addDefinition } from '../metadata/parts.js';
import { makeShape } from '../metadata/shape.js';
import { enumOf, type Shape } from '../metadata/value-type.js';
import type { ObjectOption, Tag } from './nodes/node.js';

/** A discriminator's values are text or numbers. */
export function isDiscriminator(tag: Tag | undefined): tag is Tag {
  return tag !== undefined && [...tag.variants.keys()].every((value) => typeof value !== 'boolean');
}

/** `line_items` and `line-items` give `LineItems`. */
export function capitalised(text: string): string {
  return text.replace(/(?:^|[^\p{L}\p{N}]+)(.?)/gu, (_, first: string) => first.toUpperCase());
}

/**
 * Makes `base` stand for a shape for each of a tag's values.
 * @param own What is declared for the tag's property. Its name on the wire is fixed, since a discriminator's is.
 */
export function defineUnion(
  base: Shape,
  { key, variants }: Tag,
  own: PropertyDefinition & { name: string },
  defineVariant: (object: ObjectOption, shape: Shape, more: Definition, value: unknown) => unknown,
  fallback?: Shape,
): void {
  const field = own.name;
  const entries = [...variants].map(([value, object]) => {
    const shape = makeShape(base.name + capitalised(String(value)));
    const discriminator = { field, map: { [String(value)]: () => shape } };
    defineVariant(object, shape, { discriminator, properties: { [key]: own } }, value);
    return [String(value), () => shape];
  });
  // A row with any other value is refused by this type, and not written as the little that all variants share.
  const type = enumOf([...variants.keys()] as (string | number)[]);
  addDefinition(base, {
    exclusionPolicy: 'all',
    properties: { [key]: { show: true, required: true, ...own, type } },
    discriminator: { field, map: Object.fromEntries(entries), ...(fallback && { fallback: () => fallback }) },
  });
}
