import { setMember, type Members } from '../../data/members.js';
import type { Step } from '../../errors/path.js';
import { keepDigits, shareDigits } from '../../resource/digits.js';
import { fitted, tooDeep } from '../read-limits.js';
import { survivesAsDouble, toBigInt } from './json-number.js';
import { errorAt, truncated, unexpected } from './json-syntax-error.js';

/** Told the place of a key that its object has already. */
export type OnDuplicate = (steps: readonly Step[]) => void;

const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\dA-Fa-f]{4})/y;
const WORDS = [true, false, null];

/** Reads JSON where `JSON.parse` is not enough: it keeps every digit, sees duplicate keys and explains its errors. */
export class ExactParser {
  private offset = 0;
  private readonly steps: Step[] = [];

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
    private readonly onDuplicate?: OnDuplicate,
  ) {}

  parse(): unknown {
    const value = this.value([], 0);
    if (this.next() !== undefined) throw unexpected(this.text, this.offset, 'the end of the document');
    return value;
  }

  /** Skips white space and gives the character after it. */
  private next(): string | undefined {
    let code = this.text.charCodeAt(this.offset);
    while (code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09) code = this.text.charCodeAt(++this.offset);
    return this.text[this.offset];
  }

  private value(holder: object, step: Step): unknown {
    const first = this.next();
    if (first === '"') return this.string();
    if (first === '{') return this.object();
    if (first === '[') return this.list();
    NUMBER.lastIndex = this.offset;
    const number = NUMBER.exec(this.text);
    if (number) return this.number(number, holder, step);
    const word = WORDS.find((candidate) => this.text.startsWith(String(candidate), this.offset));
    if (word === undefined) throw unexpected(this.text, this.offset, 'a value');
    this.offset += String(word).length;
    return word;
  }

  private object(): Members {
    const members: Members = {};
    for (let more = this.open('}'); more; more = this.proceed('}')) {
      if (this.next() !== '"') throw unexpected(this.text, this.offset, 'a key in double quotes');
      const key = this.string();
      if (this.next() !== ':') throw unexpected(this.text, this.offset, "':'");
      this.offset++;
      this.steps.push(key);
      if (Object.hasOwn(members, key)) this.onDuplicate?.(this.steps);
      setMember(members, key, this.value(members, key));
      this.steps.pop();
    }
    return members;
  }

  private list(): unknown[] {
    const items: unknown[] = [];
    for (let more = this.open(']'); more; more = this.proceed(']')) {
      this.steps.push(items.length);
      items.push(this.value(items, items.length));
      this.steps.pop();
    }
    return shareDigits(items, fitted(items));
  }

  /** Passes an opening bracket, and tells whether a member follows. */
  private open(close: string): boolean {
    if (this.steps.length >= this.maxDepth) throw tooDeep(this.maxDepth);
    this.offset++;
    if (this.next() !== close) return true;
    this.offset++;
    return false;
  }

  /** Passes a comma or the closing bracket, and tells whether a member follows. */
  private proceed(close: string): boolean {
    const found = this.next();
    if (found !== ',' && found !== close) throw unexpected(this.text, this.offset, `',' or '${close}'`);
    const comma = this.offset++;
    if (found === close) return false;
    if (this.next() !== close) return true;
    throw errorAt(this.text, comma, 'trailing_comma', `JSON does not allow a trailing comma before '${close}'`);
  }

  private string(): string {
    const { text, offset: start } = this;
    let escaped = false;
    let end = start + 1;
    for (let code = text.charCodeAt(end); code !== 0x22; code = text.charCodeAt(++end)) {
      if (end >= text.length) throw truncated(text, 'the rest of a string');
      if (code < 0x20) {
        if (text.slice(end).trim() === '') throw truncated(text, 'the rest of a string');
        throw errorAt(
          text,
          end,
          'invalid_json',
          'A JSON string holds a line break or control character with no escape',
        );
      }
      if (code !== 0x5c) continue;
      ESCAPE.lastIndex = end;
      if (!ESCAPE.test(text)) {
        if (!text.includes('"', end)) throw truncated(text, 'the rest of a string');
        throw errorAt(text, end, 'invalid_json', 'A JSON string holds a backslash that starts no valid escape');
      }
      escaped = true;
      end++;
    }
    this.offset = end + 1;
    return escaped ? (JSON.parse(text.slice(start, end + 1)) as string) : text.slice(start + 1, end);
  }

  private number([token, fraction, exponent]: RegExpExecArray, holder: object, step: Step): number | bigint {
    this.offset += token.length;
    if (this.text.length - this.offset <= 2 && /^(\.|[eE][+-]?)$/.test(this.text.slice(this.offset))) {
      throw truncated(this.text, 'the rest of a number');
    }
    const value = Number(token);
    if (fraction === undefined && exponent === undefined && !Number.isSafeInteger(value)) return toBigInt(token);
    if (!survivesAsDouble(token)) keepDigits(holder, step, token);
    return value;
  }
}
