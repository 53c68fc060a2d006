import { Fault } from '../../errors/fault.js';
import type { ByteBuffer } from '../byte-buffer.js';
import type { ByteWriterOptions, Name, XmlElement, XmlShape } from '../writer.js';
import { IN_REL, writeEscaped } from './escaping.js';
import type { Level } from './level.js';
import type { Markup } from './markup.js';
import { disguise, escapeName } from './names.js';
import type { Namespaces } from './namespaces.js';
import { spellingOf, Tag } from './tag.js';
import type { MarkedType } from './vocabulary.js';

const LINK = /* @__PURE__ */ new Tag('link', true);
const RESOURCE = /* @__PURE__ */ new Tag('resource', true);
const ENTRY = /* @__PURE__ */ new Tag('entry', true);

/** Decides which element or attribute a member of a level goes in. */
export class Placement {
  constructor(
    private readonly buffer: ByteBuffer,
    private readonly markup: Markup,
    private readonly namespaces: Namespaces,
    private readonly options: ByteWriterOptions,
  ) {}

  /** Typed XML mirrors the JSON, so it has no shapes. Nor do links and embeds, whose form HAL fixes. */
  shapeOf(level: Level, name: Name | undefined): XmlShape | undefined {
    return this.options.typed || level.role !== 'state' ? undefined : name?.xml;
  }

  /** Opens the element of the level's next member. */
  open(level: Level, name: Name | undefined, xml?: XmlElement, isResource: boolean = false): void {
    const { markup } = this;
    if (level.holdsNull) this.releaseNull(level, false);
    if (level.role !== 'state') {
      this.openRelated(level.role === 'link' ? LINK : RESOURCE, name ?? level.rel, level.count);
    } else if (level.members === 'root') {
      this.openRoot(xml);
    } else {
      markup.open(level.tag ?? this.memberTag(level, name as Name));
      if (level.members === 'entries') this.writeKey(level.keyAttribute, name as Name, isResource);
    }
    if (level.count++ === 0 && level.exact && level.members === 'items') this.namespaces.marker('item', 'true');
    if (xml?.namespaces !== undefined && !this.options.typed) this.declareAll(xml.namespaces);
  }

  /** Writes the null that a list held back. Alone, it needs a marker to differ from a null list. */
  releaseNull(level: Level, isAlone: boolean): void {
    level.holdsNull = false;
    level.exact ||= isAlone;
    this.writeNull(level, undefined);
  }

  writeNull(level: Level, name: Name | undefined): void {
    // Declared on the parent, the prefix also serves the nulls that follow.
    this.namespaces.declareXsi();
    this.open(level, name);
    this.namespaces.nil();
    this.markup.close();
  }

  memberTag(level: Level, name: Name): Tag {
    const spelling = spellingOf(name);
    return spelling.ordinary ? spelling.tag : this.tagFor(level.isResource, name.text, this.shapeOf(level, name));
  }

  /** The element of the items of a list or map. */
  entryTag(inResource: boolean, entry: string | undefined, shape: XmlShape | undefined): Tag {
    return entry === undefined && shape?.namespace === undefined
      ? ENTRY
      : this.tagFor(inResource, entry ?? 'entry', shape);
  }

  /** Whether a scalar member belongs in the start tag. Typed XML puts there only what reads back with its type. */
  isAttribute(level: Level, name: Name, type: MarkedType): boolean {
    if (level.members === 'attributes') return true;
    if (level.members !== 'link attributes') return this.shapeOf(level, name)?.attribute === true;
    return !this.options.typed || type === (name.text === 'templated' ? 'boolean' : 'string');
  }

  /** Undefined when the name is taken, which leaves the member to be an element. */
  attributeName(level: Level, name: Name): string | undefined {
    const { text } = name;
    const written = this.options.typed ? escapeName(text) : this.namespaces.attributeName(text, name.xml?.namespace);
    const isHal = level.isResource
      ? written === 'rel' || written === 'href'
      : written === 'rel' && level.members !== 'state';
    if (level.role === 'state' && level.members !== 'link attributes') this.claim(level, written);
    return isHal || written === 'xmlns' ? disguise(text) : written;
  }

  /** Takes an attribute such as `xmlns:dc` as the declaration it is. */
  declares(name: Name, uri: string): boolean {
    const { text } = name;
    if (this.options.typed || !text.startsWith('xmlns')) return false;
    return (text === 'xmlns' || (text[5] === ':' && text.length > 6)) && this.namespaces.declare(text.slice(6), uri);
  }

  /** Declared names differ, but the key of an attribute map can be anything, and has no element to fall back on. */
  private claim(level: Level, written: string | undefined): void {
    const names = (this.markup.element.attributeNames ??= new Set());
    const isTaken = written === undefined ? level.members === 'attributes' : names.size === names.add(written).size;
    if (isTaken) throw new Fault('duplicate_name', 'is an attribute that its element has already');
  }

  private openRelated(tag: Tag, rel: Name | undefined, siblings: number): void {
    const { markup } = this;
    // A rel from data is worth encoding ahead once its list turns out to be long.
    if (rel !== undefined && (rel.lasting || siblings > 8)) return markup.open(spellingOf(rel).onto(tag));
    markup.open(tag);
    if (rel === undefined) return;
    markup.beginAttribute();
    this.buffer.text(' rel="');
    writeEscaped(this.buffer, rel.text, IN_REL);
    markup.endAttribute();
  }

  private tagFor(inResource: boolean, key: string, shape: XmlShape | undefined): Tag {
    const name = this.options.typed ? escapeName(key) : this.namespaces.elementName(key, shape?.namespace);
    return new Tag(inResource && (name === 'link' || name === 'resource') ? disguise(name) : name);
  }

  private writeKey(attribute: string, key: Name, isResource: boolean): void {
    const name = escapeName(attribute);
    this.markup.attribute(name === 'xmlns' || (isResource && name === 'href') ? disguise(name) : name, key.text);
    this.markup.element.taken = new Set([attribute]);
  }

  private openRoot(xml: XmlElement | undefined): void {
    const { generic, typed } = this.options;
    const root = xml?.root ?? (generic ? 'result' : 'resource');
    const colon = root.indexOf(':');
    const hasPrefix = colon > 0 && !typed && Object.hasOwn(xml?.namespaces ?? {}, root.slice(0, colon));
    const prefix = hasPrefix ? root.slice(0, colon + 1) : '';
    this.buffer.text(`<?xml version="1.0" encoding="UTF-8"?>${this.options.pretty ? '' : '\n'}`);
    this.markup.open(root === 'resource' ? RESOURCE : new Tag(prefix + escapeName(root.slice(prefix.length))));
    if (!typed) return;
    this.namespaces.declareXsi();
    this.namespaces.marker('typed', 'true');
  }

  private declareAll(namespaces: Readonly<Record<string, string>>): void {
    for (const [prefix, uri] of Object.entries(namespaces)) {
      if (this.namespaces.declare(prefix, uri)) continue;
      throw new Fault(
        'invalid_xml_namespace',
        `binds the prefix '${prefix}' to '${uri}', and one of them is reserved or not valid`,
      );
    }
  }
}
