import { arrayOf, defined, objectOf, type JsonSchema } from '../../describe/json-schema.js';
import type { Direction, Member } from '../../describe/members.js';
import { constraintsOf, valueSchema } from '../../describe/value-schema.js';
import { disguise, escapeName } from '../../formats/xml/names.js';
import type { Target } from '../../metadata/value-type.js';
import type { TypePlan } from '../../plan/plan.js';

/** An attribute or child element. With no name it stands for those whose names are data. */
export type XmlEntry = [name: string | undefined, schema: JsonSchema];

interface Layout {
  readonly direction: Direction;
  /** In a resource, HAL has taken some names. */
  readonly isResource: boolean;
  /** A generic serializer puts the items of every list in a wrapper. */
  readonly wrapsLists: boolean;
  readonly object: (target: Target) => JsonSchema;
}

const TEXT = '#text';

export function attribute(schema: JsonSchema): JsonSchema {
  return withXml(schema, { attribute: true });
}

/** What one member of an object's state puts into its element. */
export function xmlMember(member: Member, layout: Layout): XmlEntry[] {
  const { xml = {} } = member.property.definition;
  const { namespace } = xml;
  const type = wireOf(member.type);
  const nameOf = (name: string, taken: readonly string[]): string =>
    layout.isResource && taken.includes(name) ? disguise(name) : escapeName(name);
  const element = (name: string, schema: JsonSchema): XmlEntry[] => [
    [nameOf(name, ['link', 'resource']), withXml(schema, { namespace })],
  ];
  const constraints = layout.direction === 'output' ? {} : constraintsOf(member);
  const value = { ...contentOf(type, layout, false), ...constraints };
  if (xml.attribute) return [[nameOf(member.name, ['rel', 'href']), withXml(value, { attribute: true, namespace })]];
  if (xml.attributeMap)
    return [[undefined, attribute(type?.kind === 'map' ? contentOf(type.value, layout, false) : {})]];
  if (xml.value) return [[TEXT, asText(value)]];
  const collection = xml.list ?? xml.map;
  // An element and an attribute of one name cannot both be properties, and the attribute is the resource's link.
  if (!collection) return layout.isResource && member.name === 'href' ? [] : element(member.name, value);
  const entry = collection.entry ?? 'entry';
  const item = xml.map ? keyed(type, xml.map.keyAttribute ?? '_key', layout) : itemIn(type, layout);
  if (collection.inline) return element(entry, { ...arrayOf(item), ...constraints });
  return element(member.name, { ...wrapped(withXml(item, { namespace }), entry), ...constraints });
}

/** @param isNested A list in a list has no name to repeat, so its items are wrapped. */
function contentOf(given: TypePlan | undefined, layout: Layout, isNested: boolean): JsonSchema {
  const type = wireOf(given);
  if (type?.kind === 'map') return { type: 'object', additionalProperties: contentOf(type.value, layout, false) };
  if (type?.kind !== 'list' && type?.kind !== 'set') return valueSchema(type, layout.object);
  return isNested || layout.wrapsLists ? wrapped(itemIn(type, layout), 'entry') : arrayOf(itemIn(type, layout));
}

export function itemIn(type: TypePlan | undefined, layout: Layout): JsonSchema {
  return type?.kind === 'list' || type?.kind === 'set' ? contentOf(type.item, layout, true) : {};
}

/** One entry of a map, with its key in an attribute. */
function keyed(type: TypePlan | undefined, keyAttribute: string, layout: Layout): JsonSchema {
  const key: [string, JsonSchema] = [escapeName(keyAttribute), attribute({ type: 'string' })];
  const valueType = wireOf(type?.kind === 'map' ? type.value : undefined);
  const value = contentOf(valueType, layout, true);
  if (valueType?.kind === 'object' || valueType?.kind === 'map') return { allOf: [objectOf([key], [key[0]]), value] };
  const isList = valueType?.kind === 'list' || valueType?.kind === 'set';
  return objectOf([key, isList ? ['entry', arrayOf(itemIn(valueType, layout))] : [TEXT, asText(value)]], [key[0]]);
}

export function wrapped(item: JsonSchema, entry: string): JsonSchema {
  return withXml(arrayOf(withXml(item, { name: escapeName(entry) })), { wrapped: true });
}

/** OpenAPI 3.1 has no word for an element's own text. */
function asText(schema: JsonSchema): JsonSchema {
  return withXml(schema, { 'x-text': true });
}

function wireOf(type: TypePlan | undefined): TypePlan | undefined {
  return type?.kind === 'handler' ? wireOf(type.wire) : type;
}

function withXml(schema: JsonSchema, more: object): JsonSchema {
  const xml = defined({ ...(schema.xml as object | undefined), ...more });
  return Object.keys(xml).length > 0 ? { ...schema, xml } : schema;
}
