import { pack, putPacked } from '../formats/byte-buffer.js';
import { putKey } from '../formats/json/json-values.js';
import { putLater, type Put } from './put-later.js';

let serial = 0;

/**
 * The source of one function in the making. Text and values from a definition enter it only as the numbers that `put`
 * gives and the names that `hold` gives.
 *
 * Its statements may use the parameters `walk`, `object` and `selection`, the walk's `trail`, `context` and `base`, the
 * `buffer` and the position `at` in it, and `direct`, which is false once a promise makes all that follows wait.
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
    const { words, length } = pack(text);
    let stores = '';
    for (let offset = 0; offset < length; offset += 8) {
      stores += `view.setFloat64(${from} + ${offset}, ${words[offset >> 3]}, true); `;
    }
    return `view = buffer.room(${from}, ${length}); ${stores}end = ${from} + ${length};`;
  }

  /** A statement that appends constant text, now or when its turn comes. */
  append(text: string): string {
    const later = this.call(putLater, 'walk', 'buffer', this.hold(putPacked), this.hold(pack(text)));
    return `if (direct) { ${this.put('at', text)} at = end; } else ${later};`;
  }

  /** A statement that appends what a function puts, now or when its turn comes. */
  appendBy(put: Put<number>, value: number): string {
    const later = this.call(putLater, 'walk', 'buffer', this.hold(put), String(value));
    return `if (direct) at = ${this.call(put, 'buffer', 'at', String(value))}; else ${later};`;
  }

  /** Statements that let the walk write. */
  handOver(callee: (...values: never[]) => void, ...values: string[]): string {
    const call = this.call(callee, 'walk', ...values);
    return `buffer.length = at; ${call}; at = buffer.length; direct = walk.waiting === undefined;`;
  }

  /** The engine shares what it learns among functions with equal source, so each gets a name of its own. */
  finish<Made>(statements: string): Made {
    const start = `name === undefined ? buffer.length : ${this.call(putKey, 'buffer', 'buffer.length', 'name')}`;
    const text = `'use strict';
      const [${[...this.held.values()].join(', ')}] = held;
      return function compiled${serial++}(walk, name, object, selection) {
        const { trail, writer: { buffer }, settings: { context, base } } = walk;
        let at = ${start}, direct = true, view, end;
        ${statements}
        buffer.length = at;
      };`;
    return new Function('held', text)([...this.held.keys()]) as Made;
  }
}
