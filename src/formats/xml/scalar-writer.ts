import { Fault } from '../../errors/fault.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { putDate, putNumber } from '../scalar-text.js';
import type { ByteWriterOptions, Name } from '../writer.js';
import { IN_ATTRIBUTE, IN_TEXT, writeCdata, writeEscaped } from './escaping.js';
import { Level } from './level.js';
import { Markup } from './markup.js';
import { Namespaces } from './namespaces.js';
import { Placement } from './placement.js';
import { spellingOf, type Tag } from './tag.js';
import type { MarkedType } from './vocabulary.js';

/** Where a scalar is being written. A tag stands for a bare element, the usual case, which needs no bookkeeping. */
type Opened = Tag | 'element' | 'attribute' | 'text';

/** The half of the XML writer that writes scalars, each as an element, an attribute or its parent's text. */
export abstract class ScalarWriter {
  protected readonly typed: boolean;
  protected readonly generic: boolean;
  protected readonly cdata: boolean;
  protected readonly markup: Markup;
  protected readonly namespaces: Namespaces;
  protected readonly placement: Placement;
  protected level: Level = new Level(undefined);

  constructor(
    protected readonly buffer: ByteBuffer,
    options: ByteWriterOptions,
  ) {
    this.typed = options.typed;
    this.generic = options.generic;
    this.cdata = this.level.cdata = options.cdata === true;
    this.markup = new Markup(buffer, options.pretty);
    this.namespaces = new Namespaces(this.markup);
    this.placement = new Placement(buffer, this.markup, this.namespaces, options);
  }

  string(name: Name | undefined, value: string): void {
    const tag = value === '' ? undefined : this.beginBare(name);
    if (tag === undefined) return this.placeString(name, value);
    writeEscaped(this.buffer, value, IN_TEXT);
    tag.writeEnd(this.buffer);
  }

  number(name: Name | undefined, value: number, digits?: string): void {
    const tag = digits === undefined ? this.beginBare(name) : undefined;
    if (tag === undefined) return this.placeNumber(name, value, digits);
    this.buffer.length = putNumber(this.buffer, this.buffer.length, value);
    tag.writeEnd(this.buffer);
  }

  private placeNumber(name: Name | undefined, value: number, digits: string | undefined): void {
    const place = this.beginLiteral(name, 'number');
    if (digits === undefined) this.buffer.length = putNumber(this.buffer, this.buffer.length, value);
    else this.buffer.text(digits);
    this.endScalar(place);
  }

  bigint(name: Name | undefined, value: bigint): void {
    const place = this.beginLiteral(name, 'bigint');
    this.buffer.text(String(value));
    this.endScalar(place);
  }

  boolean(name: Name | undefined, value: boolean): void {
    const place = this.beginLiteral(name, 'boolean');
    this.buffer.text(value ? 'true' : 'false');
    this.endScalar(place);
  }

  date(name: Name | undefined, value: Date): void {
    const place = this.beginLiteral(name, 'string');
    this.buffer.length = putDate(this.buffer, this.buffer.length, value);
    this.endScalar(place);
  }

  null(name: Name | undefined): void {
    const { level, placement } = this;
    if (level.members === 'attributes') throw notAnAttribute('null');
    if (level.members === 'items' && level.count === 0 && !level.hasElement && !level.holdsNull) {
      level.holdsNull = true;
    } else if (placement.shapeOf(level, name)?.value && level.attributes > 0 && level.count === level.attributes) {
      level.count++;
      this.namespaces.nil();
    } else {
      placement.writeNull(level, name);
    }
  }

  private placeString(name: Name | undefined, value: string): void {
    const { buffer, level } = this;
    const isAttribute = name !== undefined && this.placement.isAttribute(level, name, 'string');
    if (isAttribute && level.members !== 'attributes' && this.placement.declares(name, value)) return;
    if (level.selfOf !== undefined && name?.text === 'href') level.href = value;
    const place = this.beginScalar(name, 'string');
    const isBlank = value.trim() === '';
    // A link or embed with nothing but whitespace in it would be read as an object.
    if (isBlank && level.role !== 'state') this.namespaces.marker('type', 'string');
    const isCdata = level.cdata || name?.xml?.cdata === true || (isBlank && place === 'text');
    if (place === 'attribute') {
      writeEscaped(buffer, value, IN_ATTRIBUTE);
    } else if (isCdata || value !== '') {
      this.markup.beginText();
      if (isCdata) writeCdata(buffer, value);
      else writeEscaped(buffer, value, IN_TEXT);
    }
    this.endScalar(place);
  }

  /** Writes the start tag of a scalar that needs no attribute and no decision. */
  private beginBare(name: Name | undefined): Tag | undefined {
    const { level } = this;
    if (this.typed || level.cdata) return undefined;
    let tag: Tag | undefined;
    if (level.members === 'state') {
      const spelling = spellingOf(name as Name);
      if (spelling.ordinary) tag = spelling.tag;
    } else if (level.members === 'items' && !level.exact && !level.holdsNull) {
      tag = level.tag;
    }
    if (tag === undefined) return undefined;
    level.count++;
    this.markup.beginChild();
    tag.writeStart(this.buffer);
    return tag;
  }

  /** Begins a scalar whose text is never empty and needs no escaping. */
  private beginLiteral(name: Name | undefined, type: MarkedType): Opened {
    const place = this.beginBare(name) ?? this.beginScalar(name, type);
    if (place === 'element' || place === 'text') this.markup.beginText();
    return place;
  }

  private beginScalar(name: Name | undefined, type: MarkedType): Opened {
    const { level, placement } = this;
    const isAttribute = name !== undefined && placement.isAttribute(level, name, type);
    const attribute = isAttribute ? placement.attributeName(level, name) : undefined;
    if (attribute !== undefined) {
      level.count++;
      level.attributes++;
      this.markup.beginAttribute();
      this.buffer.text(` ${attribute}="`);
      return 'attribute';
    }
    if (placement.shapeOf(level, name)?.value) {
      level.count++;
      return 'text';
    }
    placement.open(level, name);
    if (this.typed && type !== 'string') this.namespaces.marker('type', type);
    return 'element';
  }

  private endScalar(place: Opened): void {
    if (typeof place === 'object') place.writeEnd(this.buffer);
    else if (place === 'element') this.markup.close();
    else if (place === 'attribute') this.markup.endAttribute();
  }
}

export function notAnAttribute(kind: string): Fault {
  return new Fault('wrong_type', `is in an XML attribute map but holds ${kind}, which an attribute cannot`);
}
