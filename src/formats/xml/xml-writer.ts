import { Fault } from '../../errors/fault.js';
import { putNumber } from '../scalar-text.js';
import { Name, type HrefValues, type Section, type Writer, type XmlElement, type XmlListElement } from '../writer.js';
import { IN_ATTRIBUTE, writeEscaped } from './escaping.js';
import type { Level } from './level.js';
import { notAnAttribute, ScalarWriter } from './scalar-writer.js';
import { spellingOf } from './tag.js';

const ITEMS = /* @__PURE__ */ new Name('items', true);

/** Writes HAL XML, or generic XML, as UTF-8. */
export class XmlWriter extends ScalarWriter implements Writer {
  readonly linksFirst: boolean = true;

  beginList(name: Name | undefined, xml?: XmlListElement): void {
    const { level, markup, placement } = this;
    const shape = placement.shapeOf(level, name);
    if (level.members === 'root' && !this.generic) return this.beginRootList();
    if (level.members === 'attributes') throw notAnAttribute('a list');
    if (shape?.map ?? shape?.attributeMap)
      throw new Fault('wrong_type', 'is declared an XML map but holds a list. Declare an XML list');
    // A list in a list or map has no name to repeat.
    const isNested = level.members === 'items' || level.members === 'entries';
    const isWrapped = isNested || (shape?.list === undefined ? this.generic : shape.list.inline !== true);
    if (isWrapped) {
      if (level.members === 'items' && !level.holdsNull) level.exact = true;
      placement.open(level, name, xml);
      if (isNested || this.typed) this.namespaces.marker('type', 'list');
    }
    const list = (this.level = level.enter('items', level.role, isWrapped));
    list.cdata = level.cdata || name?.xml?.cdata === true;
    if (level.role !== 'state') {
      list.rel = name;
      list.exact = this.typed && !isWrapped;
    } else if (isWrapped || shape?.list !== undefined) {
      list.tag = placement.entryTag(
        !isWrapped && level.isResource,
        shape?.list?.entry ?? (this.typed ? undefined : xml?.entry),
        shape,
      );
    } else {
      list.tag = placement.memberTag(level, name as Name);
      list.rel = name;
      list.exact = this.typed || isSection(level, name);
    }
    if (!isWrapped) level.count++;
    // From here on the buffer may be emptied between items.
    if (markup.element.depth === 0 && (level.role === 'embed' || level.members === 'root')) markup.seal();
  }

  endList(): void {
    const list = this.level;
    if (list.holdsNull) this.placement.releaseNull(list, true);
    if (list.count === 0 && list.rel !== undefined) {
      list.exact = false;
      this.placement.open(list, undefined);
      if (list.role !== 'embed') this.namespaces.marker('type', 'list');
      this.markup.close();
    }
    this.leave();
    if (this.level.members === 'root' && !this.generic) this.markup.close();
  }

  beginObject(name: Name | undefined, xml?: XmlElement): void {
    const { level, placement } = this;
    if (level.role === 'embed' || (level.members === 'root' && !this.generic)) return this.beginResource(name, xml);
    if (level.members === 'attributes') throw notAnAttribute('an object');
    const shape = placement.shapeOf(level, name);
    if (shape?.attributeMap) return this.beginAttributes();
    const map = shape?.map;
    const resource = level.role === 'link' ? this.resourceLinkedBy(name) : undefined;
    const hasElement = map?.inline !== true;
    if (hasElement) placement.open(level, name, xml);
    const members = level.role === 'link' ? 'link attributes' : map === undefined ? 'state' : 'entries';
    const object = (this.level = level.enter(members, 'state', hasElement));
    object.selfOf = resource;
    object.exact = level.role === 'state' && (this.typed || isSection(level, name));
    object.cdata = (this.cdata && level.role === 'state') || name?.xml?.cdata === true;
    if (map === undefined) return;
    object.tag = placement.entryTag(!hasElement && level.isResource, map.entry, shape);
    object.keyAttribute = map.keyAttribute ?? '_key';
  }

  endObject(): void {
    const { level, markup } = this;
    if (level.members === 'attributes') {
      (level.parent as Level).count += level.count;
      (level.parent as Level).attributes += level.count;
    }
    if (level.exact && level.attributes === 0 && !level.hasHref && markup.element.isEmpty) {
      this.namespaces.marker('type', 'object');
    }
    const { selfOf, href } = level;
    if (selfOf === undefined || href === undefined) return this.leave();
    this.level = level.parent as Level;
    // The resource's href says all that a lone self link with no other attribute does.
    if (level.count === 1 && this.level.members === 'rels') markup.discard();
    else markup.close();
    selfOf.hasHref = true;
    markup.attribute('href', href);
  }

  beginResource(name: Name | undefined, xml?: XmlElement): void {
    const { level } = this;
    if (level.members === 'attributes') throw notAnAttribute('an object');
    this.placement.open(level, name, xml, true);
    const isExpected = level.role === 'embed' || (level.members === 'root' && !this.generic);
    if (!isExpected) this.namespaces.marker('type', 'resource');
    const resource = (this.level = level.enter('state', 'state', true));
    resource.isResource = true;
    resource.cdata = this.cdata;
    // With nothing in it, an embed would be read as an empty list.
    resource.exact = level.role === 'embed';
  }

  endResource(): void {
    this.endObject();
  }

  beginSection(section: Section): void {
    this.level = this.level.enter('rels', section === '_links' ? 'link' : 'embed', false);
  }

  endSection(): void {
    this.leave();
  }

  link(name: Name | undefined, parts: readonly Name[], values: HrefValues): void {
    const { level } = this;
    const resource = this.resourceLinkedBy(name);
    if (resource !== undefined) {
      resource.hasHref = true;
      this.writeHref(parts, values);
      if (level.members === 'rels') return;
    }
    this.placement.open(level, name);
    this.writeHref(parts, values);
    this.markup.close();
  }

  /** The order of elements means nothing in HAL XML, so late links simply come last, streamed or not. */
  lateLinks(write: () => void): void {
    this.beginSection('_links');
    write();
    this.endSection();
  }

  private writeHref(parts: readonly Name[], values: HrefValues): void {
    const { buffer, markup } = this;
    markup.beginAttribute();
    spellingOf(parts[0] as Name).writeHref(buffer);
    for (let index = 0; index < values.length; index++) {
      const value = values[index] as string | number;
      if (typeof value === 'number') buffer.length = putNumber(buffer, buffer.length, value);
      else writeEscaped(buffer, value, IN_ATTRIBUTE);
      const part = parts[index + 1] as Name;
      if (part.text !== '') spellingOf(part).writeHrefPart(buffer);
    }
    markup.endAttribute();
  }

  /** The resource that takes its href from the next link, if that is its first self link. */
  private resourceLinkedBy(name: Name | undefined): Level | undefined {
    const { level } = this;
    const rel = name ?? level.rel;
    if (rel === undefined || !spellingOf(rel).isSelf || this.markup.element.sealed) return undefined;
    const resource = (level.members === 'rels' ? level : level.parent)?.parent;
    return resource?.hasHref ? undefined : resource;
  }

  /** The entries of an attribute map go in the start tag of the element that is open. */
  private beginAttributes(): void {
    const { level } = this;
    this.level = level.enter('attributes', 'state', false);
    this.level.isResource = level.isResource;
  }

  /** HAL XML has no list at its root, so the items are embedded in a resource that has nothing else. */
  private beginRootList(): void {
    this.placement.open(this.level, undefined);
    if (this.typed) this.namespaces.marker('type', 'list');
    this.markup.seal();
    this.level = this.level.enter('items', 'embed', false);
    if (!this.typed) this.level.rel = ITEMS;
  }

  private leave(): void {
    if (this.level.hasElement) this.markup.close();
    this.level = this.level.parent as Level;
  }
}

/** A `_links` or `_embedded` that is not what HAL says it is arrives as state, and has to keep its kind. */
function isSection(level: Level, name: Name | undefined): boolean {
  return level.isResource && (name?.text === '_links' || name?.text === '_embedded');
}
