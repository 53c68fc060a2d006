import { utf8 } from '../formats/byte-buffer.js';

let serial = 0;

/**
 * The source of one function in the making. Text and values from a definition enter it only as the numbers that `put`
 * gives and the names that `hold` gives.
 *
 * Its statements may use `walk` and `object`, the walk's `trail`, `context` and `base`, the `buffer` and the position
 * `at` in it, and `direct`, which is false once a promise keeps all that follows from going to the buffer.
 */
export class Source {
  private readonly held = new Map<unknown, string>();

  /** The name of a constant that has this value. */
  hold(value: unknown): string {
    if (!this.held.has(value)) this.held.set(value, `held${this.held.size}`);
    return this.held.get(value) as string;
  }

  call(callee: (...values: never[]) => unknown, ...values: string[]): string {
    return `${this.hold(callee)}(${values.join(', ')})`;
  }

  /** Statements that write constant text at the position `from`, and leave its end in `end`. */
  put(from: string, text: string): string {
    const bytes = utf8(text);
    const words = new DataView(new ArrayBuffer(bytes.length + 3));
    new Uint8Array(words.buffer).set(bytes);
    let stores = '';
    for (let offset = 0; offset < bytes.length; offset += 4) {
      stores += `view.setInt32(${from} + ${offset}, ${words.getInt32(offset, true)}, true); `;
    }
    return `view = buffer.room(${from}, ${bytes.length}); ${stores}end = ${from} + ${bytes.length};`;
  }

  /** Statements that let the walk write. */
  handOver(statement: string): string {
    return `buffer.length = at; ${statement}; at = buffer.length; direct = walk.waiting === undefined;`;
  }

  /** The engine shares what it learns among functions with equal source, so each gets a name of its own. */
  finish<Made>(statements: string): Made {
    const text = `'use strict';
      const [${[...this.held.values()].join(', ')}] = held;
      return function compiled${serial++}(walk, object, selection) {
        const { trail, writer: { buffer }, settings: { context, base } } = walk;
        let at = buffer.length, direct = true, view, end;
        ${statements}
        buffer.length = at;
      };`;
    return new Function('held', text)([...this.held.keys()]) as Made;
  }
}
