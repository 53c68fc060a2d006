export type { Collection } from './builder/collection.js';
export { GenericRepresentationBuilder } from './builder/generic-builder.js';
export { HalBuilder } from './builder/hal-builder.js';
export {
  DefinitionError,
  LimitError,
  ParseError,
  RepresentError,
  SerializationError,
  ValidationError,
  type Issue,
} from './errors/errors.js';
export type { Limits } from './errors/limits.js';
export type { MediaType, Output, ReadingOptions, WritingOptions } from './formats/media-types/media-type.js';
export { parseHal, type ParseOptions } from './formats/parse-hal.js';
export { validateHal } from './formats/validate-hal.js';
export type {
  HrefValues,
  Name,
  ResourceInfo,
  Section,
  Writer,
  XmlElement,
  XmlListElement,
  XmlShape,
} from './formats/writer.js';
export type { Reference } from './hydrator/options.js';
export { resourceOf } from './hydrator/resource-of.js';
export type { Routes } from './links/routes.js';
export type { TemplateValues } from './links/template-expression.js';
export { expandTemplate } from './links/uri-template.js';
export {
  Accessor,
  AccessorOrder,
  AccessType,
  Define,
  Discriminator,
  Embedded,
  EmbeddedCollection,
  ExclusionPolicy,
  Hide,
  Inline,
  Link,
  LinkCollection,
  MaxDepth,
  PostDeserialize,
  PostSerialize,
  PreSerialize,
  Property,
  ReadOnly,
  Show,
  Since,
  SkipWhenEmpty,
  Until,
  View,
  WriteOnly,
} from './metadata/decorators/mapping.js';
export type { Definition, Handler, PropertyDefinition } from './metadata/definition.js';
export type { EmbedDefinition, EmbedProvider } from './metadata/embed-definition.js';
export { expr, type Expression } from './metadata/expression.js';
export type { FormDefinition } from './metadata/form-definition.js';
export type { LinkDefinition, LinkOptions, LinkProvider } from './metadata/link-definition.js';
export { define, displayName, mapResources, registerSubtype } from './metadata/registry.js';
export { shape } from './metadata/shape.js';
export {
  enumOf,
  listOf,
  mapOf,
  setOf,
  type Class,
  type Shape,
  type Target,
  type ValueType,
} from './metadata/value-type.js';
export {
  XmlAttribute,
  XmlAttributeMap,
  XmlList,
  XmlMap,
  XmlNamespace,
  XmlRoot,
  XmlValue,
} from './metadata/decorators/xml.js';
export type { ModelAdapter, ModelProperty } from './models/model-adapter.js';
export type { Naming } from './plan/naming.js';
export type { Finding } from './resource/findings.js';
export type { ResourceLink, ResourceLinkAttributes } from './resource/link.js';
export { Resource } from './resource/resource.js';
export { GenericSerializer } from './serializer/generic-serializer.js';
export { HalSerializer } from './serializer/hal-serializer.js';
export type { Format, FormatName, SerializeOptions, SerializerOptions } from './serializer/options.js';
export { collection, paginate, type CollectionOptions, type PageOptions } from './serializer/pages.js';
export type { DeserializeOptions, Serializer } from './serializer/serializer.js';
export { stringifyHal, type StringifyOptions } from './serializer/stringify-hal.js';
export { dateOf, type DateOptions, type DateSpelling, type DateType } from './values/dates/date-of.js';
