import {
  LineCounter,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseDocument,
  visit,
  type Document,
} from 'yaml';
import { pathTo, type Step } from '../../errors/path.js';

/** A parsed YAML or JSON file that can say on which line a value is. */
export class DefinitionFile {
  /** Undefined if the text is malformed. */
  readonly value: unknown;
  readonly #document: Document;
  readonly #lines = new LineCounter();

  /** @param mistakes Receives each mistake, as a sentence that starts with the file and line. */
  constructor(
    readonly name: string,
    given: string,
    private readonly mistakes: string[],
  ) {
    const json = /\.json$/i.test(name);
    // YAML ends a line at a lone CR too. The parser does not, and would take the rest of the file for a comment.
    const text = given.replace(/\r(?!\n)/g, '\n');
    const options = {
      lineCounter: this.#lines,
      prettyErrors: false,
      logLevel: 'error' as const,
      merge: !json,
      schema: json ? 'json' : 'core',
    };
    this.#document = parseDocument(text, options);
    const problems = [...this.#document.errors, ...this.#document.warnings];
    for (const { pos, message } of problems) this.#note(pos[0], message);
    const swallowed = /(?:^|[ \t])#[^\n]*?[\x85\v\f\u2028\u2029][^\n]*:/m.exec(text);
    if (swallowed)
      this.#note(swallowed.index, 'A comment runs on over a line end that YAML does not know. Use LF or CRLF');
    this.value = problems.length === 0 && !swallowed ? this.#read() : undefined;
  }

  /** @param predicate The rest of a sentence that starts with the place. */
  report(steps: readonly Step[], predicate: string): void {
    this.#note(this.#offsetOf(steps), `${steps.reduce(pathTo, '') || 'The file'} ${predicate}`);
  }

  #note(offset: number, sentence: string): void {
    const { line, col } = this.#lines.linePos(offset);
    this.mistakes.push(`${this.name}:${line}:${col}: ${sentence.replace(/\.?$/, '.')}`);
  }

  #read(): unknown {
    let aliasAt = 0;
    visit(this.#document, {
      Alias: (_, alias) => {
        if (!alias.resolve(this.#document)) aliasAt ||= alias.range?.[0] ?? 0;
      },
      Pair: (_, { key, value }) => {
        // It would be turned into text, and then name no property.
        if (isCollection(key)) this.#note(key.range?.[0] ?? 0, 'A key must be one name. Give each its own entry');
        // As a number, version 1.10 would be 1.1.
        const isVersion = isScalar(key) && (key.value === 'since' || key.value === 'until');
        if (isVersion && isScalar(value) && typeof value.value === 'number') value.value = value.source;
      },
    });
    try {
      const value: unknown = this.#document.toJS();
      // A failed export leaves an empty file, and going on would show all that it was meant to hide.
      if (value === null) this.mistakes.push(`${this.name} is empty.`);
      return value ?? undefined;
    } catch (error) {
      this.#note(aliasAt, (error as Error).message);
      return undefined;
    }
  }

  /** Where the last step that the file has begins. */
  #offsetOf(steps: readonly Step[]): number {
    let node: unknown = this.#document.contents;
    let offset = 0;
    for (const step of steps) {
      if (isAlias(node)) node = node.resolve(this.#document);
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const start = pair?.key ?? node;
      if (!isNode(start)) break;
      offset = start.range?.[0] ?? offset;
    }
    return offset;
  }
}
