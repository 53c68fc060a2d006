import type { ByteBuffer, Packed } from '../byte-buffer.js';
import { IN_ATTRIBUTE, writeEscaped } from './escaping.js';
import { Tag } from './tag.js';

const QUOTE = 0x22;
const SLASH = 0x2f;
const GREATER = 0x3e;

/** An element whose end tag is still to come. One is kept for each depth and used again. */
export class OpenElement {
  tag: Tag = new Tag('');
  /** Where the element begins, its indentation included. */
  start: number = 0;
  /** Where the `>` of its start tag is, and so where one more attribute goes. */
  tagEnd: number = 0;
  children: number = 0;
  hasText: boolean = false;
  /** Its start tag may have left the buffer, so it cannot be changed. */
  sealed: boolean = false;
  /** Which of the writer's own prefixes are in scope, as bits. */
  ownPrefixes: number = 0;
  /** The prefixes it declares or its attributes use. */
  prefixes: Map<string, string> | undefined = undefined;
  /** The attributes that another could clash with. */
  taken: Set<string> | undefined = undefined;
  /** The attributes that hold members. */
  attributeNames: Set<string> | undefined = undefined;
  /** Attributes that came after content. They go in together, so that the content moves once and not once for each. */
  late: Uint8Array[] | undefined = undefined;
  /** Where its children's indentation is, counted from `tagEnd`. */
  readonly indents: number[] = [];
  child: OpenElement | undefined = undefined;

  constructor(
    readonly parent: OpenElement | undefined,
    readonly depth: number,
  ) {}

  get isEmpty(): boolean {
    return this.children === 0 && !this.hasText && !this.sealed;
  }
}

/** Writes nested elements, and lets the innermost take attributes and text at any time. It knows nothing of HAL. */
export class Markup {
  /** The document itself, until the root is opened. */
  element: OpenElement = new OpenElement(undefined, -1);
  private attributeStart: number = 0;

  constructor(
    private readonly buffer: ByteBuffer,
    private readonly pretty: boolean,
  ) {}

  /** Comes before a child that the caller writes whole. */
  beginChild(): void {
    this.element.children++;
    if (this.pretty) this.indent();
  }

  open(tag: Tag): void {
    const { buffer, element: parent } = this;
    const element = (parent.child ??= new OpenElement(parent, parent.depth + 1));
    element.start = buffer.length;
    this.beginChild();
    tag.writeStart(buffer);
    element.tag = tag;
    element.tagEnd = buffer.length - 1;
    element.children = 0;
    element.hasText = false;
    element.ownPrefixes = parent.ownPrefixes;
    element.prefixes = element.taken = element.attributeNames = undefined;
    if (this.pretty) element.indents.length = 0;
    this.element = element;
  }

  close(): void {
    const { buffer, element } = this;
    if (element.late !== undefined) this.insertLate(element.late);
    if (element.isEmpty) {
      buffer.bytes[element.tagEnd] = SLASH;
      buffer.byte(GREATER);
    } else {
      if (this.pretty && element.children > 0 && !element.hasText) this.newLine(element.depth);
      element.tag.writeEnd(buffer);
    }
    this.element = element.parent as OpenElement;
  }

  /** Finishes the start tag of the innermost element, so that the buffer can be emptied. */
  seal(): void {
    if (this.element.late !== undefined) this.insertLate(this.element.late);
    this.element.sealed = true;
  }

  /** Takes back the innermost element, as if it had never been opened. */
  discard(): void {
    this.buffer.length = this.element.start;
    this.element = this.element.parent as OpenElement;
    this.element.children--;
    this.element.indents.pop();
  }

  /** The caller then appends an attribute, all but its last quote, and calls `endAttribute`. */
  beginAttribute(): void {
    if (this.element.isEmpty) this.buffer.length--;
    this.attributeStart = this.buffer.length;
  }

  endAttribute(): void {
    const { buffer, element } = this;
    buffer.reserve(2);
    const { bytes, length } = buffer;
    bytes[length] = QUOTE;
    if (element.isEmpty) {
      bytes[(element.tagEnd = length + 1)] = GREATER;
      buffer.length = length + 2;
    } else {
      (element.late ??= []).push(bytes.slice(this.attributeStart, length + 1));
      buffer.length = this.attributeStart;
    }
  }

  attribute(name: string, value: string): void {
    this.beginAttribute();
    this.buffer.text(` ${name}="`);
    writeEscaped(this.buffer, value, IN_ATTRIBUTE);
    this.endAttribute();
  }

  /** Adds an attribute that is packed up to its last quote. */
  packedAttribute(attribute: Packed): void {
    this.beginAttribute();
    this.buffer.packed(attribute);
    this.endAttribute();
  }

  /** Adds a whole attribute that never changes, in place and with no allocation. */
  constant(attribute: Uint8Array): void {
    const { buffer, element } = this;
    buffer.reserve(attribute.length);
    const { bytes } = buffer;
    const { length } = attribute;
    const at = element.tagEnd;
    bytes.copyWithin(at + length, at, buffer.length);
    bytes.set(attribute, at);
    buffer.length += length;
    element.tagEnd += length;
  }

  /** Comes before text. Indentation beside text would become part of it, so any that was written is taken out. */
  beginText(): void {
    const { buffer, element } = this;
    element.hasText = true;
    const width = 1 + 2 * (element.depth + 1);
    const { indents, tagEnd } = element;
    if (indents.length === 0) return;
    indents.forEach((offset, index) => {
      const end = index + 1 < indents.length ? tagEnd + (indents[index + 1] as number) : buffer.length;
      buffer.bytes.copyWithin(tagEnd + offset - index * width, tagEnd + offset + width, end);
    });
    buffer.length -= indents.length * width;
    indents.length = 0;
  }

  private insertLate(attributes: readonly Uint8Array[]): void {
    const { buffer, element } = this;
    const start = buffer.length;
    for (const attribute of attributes) buffer.append(attribute);
    buffer.moveTail(start, element.tagEnd);
    element.tagEnd += buffer.length - start;
    element.late = undefined;
  }

  private indent(): void {
    const { element } = this;
    if (element.hasText) return;
    if (!element.sealed) element.indents.push(this.buffer.length - element.tagEnd);
    this.newLine(element.depth + 1);
  }

  private newLine(depth: number): void {
    this.buffer.text(`\n${'  '.repeat(depth)}`);
  }
}
