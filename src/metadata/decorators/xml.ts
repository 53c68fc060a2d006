import { classDecorator, propertyDecorator, type OnClass, type OnMember } from './decorate.js';
import type { PropertyXml } from '../definition.js';

/** Names the root element when an instance is the whole document. */
export function XmlRoot(name: string): OnClass {
  return classDecorator({ xml: { root: name } });
}

/** Declares a namespace on the class's element. With no prefix it is the default one. */
export function XmlNamespace(namespace: { uri: string; prefix?: string }): OnClass {
  return classDecorator({ xml: { namespaces: { [namespace.prefix ?? '']: namespace.uri } } });
}

/** The property is an attribute of its object's element. */
export function XmlAttribute(options: Pick<PropertyXml, 'namespace'> = {}): OnMember {
  return propertyDecorator({ xml: { ...options, attribute: true } });
}

/** The entries of the map are attributes of its object's element. */
export function XmlAttributeMap(): OnMember {
  return propertyDecorator({ xml: { attributeMap: true } });
}

/** The property is the text of its object's element. */
export function XmlValue(options: Pick<PropertyXml, 'cdata'> = {}): OnMember {
  return propertyDecorator({ xml: { ...options, value: true } });
}

/** The list's items are `entry` elements, in a wrapper named after the property unless `inline`. */
export function XmlList(options: NonNullable<PropertyXml['list']> = {}): OnMember {
  return propertyDecorator({ xml: { list: options } });
}

/** The map's values are `entry` elements that hold their key in `keyAttribute`, wrapped unless `inline`. */
export function XmlMap(options: NonNullable<PropertyXml['map']> = {}): OnMember {
  return propertyDecorator({ xml: { map: options } });
}
