import { LONGEST_PATH } from './path.js';
import { shorten } from './shorten.js';

/** What an error may carry beside its code and message. */
export interface ErrorDetails {
  path?: string | undefined;
  cause?: unknown;
}

/** The base of every error this package throws. Branch on `code`, which is stable, and not on the message. */
export class RepresentError extends Error {
  override name = 'RepresentError';
  readonly code: string;
  /** Where the fault is, such as `Order.items[2].quantity`. */
  readonly path: string | undefined;

  constructor(code: string, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.path = details.path;
  }
}

/** A definition, template or option is wrong. It lists every mistake found. */
export class DefinitionError extends RepresentError {
  override name = 'DefinitionError';
  readonly mistakes: readonly string[];

  constructor(mistakes: string | readonly string[], details?: ErrorDetails) {
    const all = typeof mistakes === 'string' ? [mistakes] : mistakes;
    super('invalid_definition', summary(all, 'mistakes'), details);
    this.mistakes = all;
  }
}

/** A value cannot be written. */
export class SerializationError extends RepresentError {
  override name = 'SerializationError';
}

/** Input is not a readable document. `line` and `column` count from 1. */
export class ParseError extends RepresentError {
  override name = 'ParseError';
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(code: string, message: string, details: ErrorDetails & { line?: number; column?: number } = {}) {
    const { line, column } = details;
    super(code, line === undefined ? message : `${message} (line ${line}, column ${column ?? 1})`, details);
    this.line = line;
    this.column = column;
  }
}

/** One fault in an input. `message` is a whole sentence that names the place. */
export interface Issue {
  readonly path: string;
  readonly code: string;
  readonly message: string;
}

/** The default of the limit `issues`. */
export const MOST_ISSUES = 100;

const LONGEST_MESSAGE = 800;

/** A document is readable but its values are wrong. `issues` has the first faults, and `omitted` counts the rest. */
export class ValidationError extends RepresentError {
  override name = 'ValidationError';
  readonly issues: readonly Issue[];
  /** How many more faults there are than `issues` holds. */
  readonly omitted: number;

  /** @param bounds `most` is how many issues are kept, by default 100. `omitted` counts faults that were not passed. */
  constructor(issues: readonly Issue[], bounds: { most?: number; omitted?: number } = {}) {
    const kept = issues.slice(0, bounds.most ?? MOST_ISSUES).map(shortened);
    const total = issues.length + (bounds.omitted ?? 0);
    const messages = kept.map((issue) => issue.message);
    super('invalid_input', summary(messages, 'faults', total), { path: kept[0]?.path });
    this.issues = kept;
    this.omitted = total - kept.length;
  }
}

/** A document or value is past one of the `limits`. */
export class LimitError extends RepresentError {
  override name = 'LimitError';
}

const MOST_LISTED = 50;

function summary(sentences: readonly string[], noun: string, total = sentences.length): string {
  if (total === 1 && sentences[0] !== undefined) return sentences[0];
  const lines = sentences.slice(0, MOST_LISTED);
  if (total > lines.length) lines.push(`and ${total - lines.length} more`);
  return `${total} ${noun}:\n- ${lines.join('\n- ')}`;
}

function shortened(issue: Issue): Issue {
  const { path, message } = issue;
  if (!(path?.length > LONGEST_PATH || message?.length > LONGEST_MESSAGE)) return issue;
  return { ...issue, path: shorten(path ?? '', LONGEST_PATH), message: shorten(message ?? '', LONGEST_MESSAGE) };
}
