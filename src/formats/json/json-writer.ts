import { putPacked, type ByteBuffer } from '../byte-buffer.js';
import { putNumber } from '../scalar-text.js';
import { hrefFrom, Name, type ByteWriterOptions, type HrefValues, type Section, type Writer } from '../writer.js';
import { encoded } from './encoded-name.js';
import { putEscaped } from './json-string.js';
import {
  CLOSE_OBJECT,
  COMMA,
  OPEN_OBJECT,
  putClosing,
  putJsonBoolean,
  putJsonDate,
  putJsonNull,
  putJsonNumber,
  putJsonString,
  putKey,
} from './json-values.js';

const HREF = /* @__PURE__ */ new Name('href', true);
const LINKS = /* @__PURE__ */ new Name('_links', true);
const EMBEDDED = /* @__PURE__ */ new Name('_embedded', true);

/** Appends JSON to a byte buffer. */
export class JsonWriter implements Writer {
  readonly linksFirst: boolean = false;
  private readonly pretty: boolean;
  private depth: number = 0;
  /** Where the latest section starts, so that it can be taken back if it stays empty. */
  private sectionStart: number = 0;
  /** For `lateLinks`: the root's open section, where the members of its links end, and where its embeds start. */
  private rootSection: Section | undefined = undefined;
  private rootSectionStart: number = 0;
  private rootLinksEnd: number = -1;
  private rootEmbedsStart: number = -1;

  constructor(
    readonly buffer: ByteBuffer,
    options: Pick<ByteWriterOptions, 'pretty'>,
  ) {
    this.pretty = options.pretty;
    buffer.separator = COMMA;
  }

  string(name: Name | undefined, value: string): void {
    this.buffer.length = putJsonString(this.buffer, this.key(name), value);
  }

  number(name: Name | undefined, value: number, digits?: string): void {
    if (digits === undefined) this.buffer.length = putJsonNumber(this.buffer, this.key(name), value);
    else this.literal(name, digits);
  }

  bigint(name: Name | undefined, value: bigint): void {
    this.literal(name, String(value));
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.buffer.length = putJsonBoolean(this.buffer, this.key(name), value);
  }

  date(name: Name | undefined, value: Date): void {
    this.buffer.length = putJsonDate(this.buffer, this.key(name), value);
  }

  null(name: Name | undefined): void {
    this.buffer.length = putJsonNull(this.buffer, this.key(name));
  }

  beginList(name: Name | undefined): void {
    this.open(name, 0x5b);
  }

  endList(): void {
    this.close(0x5d);
  }

  beginObject(name: Name | undefined): void {
    this.open(name, OPEN_OBJECT);
  }

  endObject(): void {
    this.close(CLOSE_OBJECT);
  }

  beginResource(name: Name | undefined): void {
    this.open(name, OPEN_OBJECT);
  }

  endResource(): void {
    this.close(CLOSE_OBJECT);
  }

  beginSection(section: Section): void {
    this.sectionStart = this.buffer.length;
    if (this.depth === 1) {
      this.rootSection = section;
      this.rootSectionStart = this.sectionStart;
    }
    this.open(section === '_links' ? LINKS : EMBEDDED, OPEN_OBJECT);
  }

  endSection(): void {
    const { buffer } = this;
    if (buffer.bytes[buffer.length - 1] === OPEN_OBJECT) {
      buffer.length = this.sectionStart;
      this.depth--;
      return;
    }
    if (this.depth === 2 && this.rootSection === '_links') this.rootLinksEnd = buffer.length - 1;
    else if (this.depth === 2) this.rootEmbedsStart = this.rootSectionStart;
    this.close(CLOSE_OBJECT);
  }

  link(name: Name | undefined, parts: readonly Name[], values: HrefValues): void {
    const start = parts[0] as Name;
    if (this.pretty || values.length === 0 || name === undefined || start.text === '') {
      this.beginObject(name);
      this.string(HREF, hrefFrom(parts, values));
      return this.endObject();
    }
    const { buffer } = this;
    let at = putPacked(buffer, buffer.length, encoded(start).linkStart(name));
    for (let index = 0; index < values.length; index++) {
      const value = values[index] as string | number;
      const part = encoded(parts[index + 1] as Name);
      at = typeof value === 'number' ? putNumber(buffer, at, value) : putEscaped(buffer, at, value);
      at = putPacked(buffer, at, index + 1 === values.length ? part.linkEnd : part.linkMiddle);
    }
    buffer.length = at;
  }

  lateLinks(write: () => void): void {
    const { buffer, rootLinksEnd, rootEmbedsStart } = this;
    const start = buffer.length;
    if (rootLinksEnd < 0) {
      this.beginSection('_links');
      write();
      this.endSection();
      if (rootEmbedsStart >= 0) buffer.moveTail(start, rootEmbedsStart);
      return;
    }
    // The links before it have lost their last comma to the closing bracket, so here the comma goes in front.
    buffer.byte(COMMA);
    this.depth++;
    write();
    this.depth--;
    buffer.length--;
    buffer.moveTail(start, rootLinksEnd);
  }

  /** Writes what comes before a value, and gives the place for the value. */
  private key(name: Name | undefined): number {
    const { buffer } = this;
    if (this.pretty) return this.prettyKey(name);
    return name === undefined ? buffer.length : putKey(buffer, buffer.length, name);
  }

  private prettyKey(name: Name | undefined): number {
    const { buffer } = this;
    if (this.depth > 0) this.newLine();
    if (name !== undefined) {
      buffer.length = putKey(buffer, buffer.length, name);
      buffer.byte(0x20);
    }
    return buffer.length;
  }

  private literal(name: Name | undefined, text: string): void {
    this.buffer.length = this.key(name);
    this.buffer.text(`${text},`);
  }

  private open(name: Name | undefined, bracket: number): void {
    const { buffer } = this;
    const at = this.key(name);
    buffer.room(at, 1).setUint8(at, bracket);
    buffer.length = at + 1;
    this.depth++;
  }

  private close(bracket: number): void {
    const { buffer } = this;
    this.depth--;
    if (this.pretty && buffer.bytes[buffer.length - 1] === COMMA) {
      buffer.length--;
      this.newLine();
    }
    buffer.length = putClosing(buffer, buffer.length, bracket);
  }

  private newLine(): void {
    this.buffer.text(`\n${'  '.repeat(this.depth)}`);
  }
}
