import { DefinitionError } from '../../errors/errors.js';
import type { MediaType } from '../../formats/media-types/media-type.js';
import type { FormatSource, RespondOptions } from '../options.js';

const SOURCES: readonly FormatSource[] = ['accept', 'extension', 'query'];

/** Refuses the mistakes that would otherwise give a wrong answer quietly, or an error from deep in a framework. */
export function checkOptions(
  { status, formats, negotiate, linkHeader }: RespondOptions,
  all: readonly MediaType[],
): void {
  if (status !== undefined && !(Number.isInteger(status) && status >= 200 && status <= 599)) {
    throw new DefinitionError("Option 'status' must be a whole number from 200 to 599.");
  }
  if (formats !== undefined)
    checkList(
      'formats',
      formats,
      all.map(({ name }) => name),
    );
  checkList('negotiate', negotiate, SOURCES);
  if (linkHeader && linkHeader !== true && !Array.isArray(linkHeader)) {
    throw new DefinitionError("Option 'linkHeader' must be true or a list of rels.");
  }
}

function checkList(name: string, given: unknown, known: readonly unknown[]): void {
  if (given === undefined || (Array.isArray(given) && given.every((item) => known.includes(item)))) return;
  throw new DefinitionError(`Option '${name}' must be a list of: ${known.join(', ')}.`);
}
