import { pack, type Packed } from '../byte-buffer.js';
import type { Name } from '../writer.js';

/** The constant text of JSON: a key, and what stands before the href of a link. */
export const keyText = (name: Name): string => `"${escaped(name.key)}":`;
export const linkOpening = (rel: Name): string => `${keyText(rel)}{"href":"`;

export function escaped(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

/** What is encoded ahead for a name: as a key, and as a part of a link. */
export class EncodedName {
  readonly key: Packed;
  private middle: Packed | undefined = undefined;
  private end: Packed | undefined = undefined;
  private start: Packed | undefined = undefined;
  private rel: Name | undefined = undefined;

  constructor(private readonly name: Name) {
    this.key = pack(keyText(name));
  }

  /** All of a link up to its first value, such as `"self":{"href":"/orders/`. */
  linkStart(rel: Name): Packed {
    if (this.rel === rel) return this.start as Packed;
    this.rel = rel;
    return (this.start = pack(linkOpening(rel) + escaped(this.name.text)));
  }

  get linkMiddle(): Packed {
    return (this.middle ??= pack(escaped(this.name.text)));
  }

  get linkEnd(): Packed {
    return (this.end ??= pack(`${escaped(this.name.text)}"},`));
  }
}

export function encoded(name: Name): EncodedName {
  return (name.jsonCache ??= new EncodedName(name)) as EncodedName;
}
