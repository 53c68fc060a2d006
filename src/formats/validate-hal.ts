import { LimitError, ParseError, ValidationError } from '../errors/errors.js';
import { resolveLimits } from '../errors/limits.js';
import type { Step } from '../errors/path.js';
import { checkDocument } from '../resource/check-document.js';
import { Findings, type Finding } from '../resource/findings.js';
import { readDocument, type ReadDocument, type ReadOptions } from './read-document.js';
import { withinStack } from './read-limits.js';

/**
 * Lists where a document departs from draft-kelly-json-hal. It takes what `parseHal` takes, and input that cannot be
 * read gives one finding, not an error. Past `limits.issues` findings, a last one counts the rest.
 *
 * @example validateHal('{"_links":{"self":{}}}') // [{ path: '_links.self', level: 'MUST', code: 'missing_href', ... }]
 */
export function validateHal(input: unknown, options: ReadOptions = {}): Finding[] {
  try {
    const { findings } = readAndCheck(input, options);
    return findings.omitted === 0 ? findings.inOrder() : [...findings.inOrder(), findings.rest()];
  } catch (error) {
    if (!(error instanceof ParseError || error instanceof LimitError)) throw error;
    return [{ path: error.path ?? '', level: 'MUST', code: error.code, message: error.message }];
  }
}

/** Refuses a document that breaks a MUST, or that has a duplicate key, of which one value would be lost. */
export function readStrictly(input: unknown, options: ReadOptions): ReadDocument {
  const { document, findings } = readAndCheck(input, options);
  if (!findings.refusesDocument) return document;
  throw new ValidationError(findings.gravestFirst(), { most: Infinity, omitted: findings.omitted });
}

function readAndCheck(input: unknown, options: ReadOptions): { document: ReadDocument; findings: Findings } {
  const findings = new Findings(resolveLimits(options.limits).issues);
  const onDuplicate = (steps: readonly Step[]): void =>
    findings.add('SHOULD', 'duplicate_key', 'should occur once in its object: only its last value is read', steps);
  const document = readDocument(input, { ...options, onDuplicate });
  withinStack(() => checkDocument(document.body, findings));
  return { document, findings };
}
