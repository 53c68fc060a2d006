import { DefinitionError } from '../../errors/errors.js';
import { HAL_JSON, HAL_XML } from './hal.js';
import type { MediaType } from './media-type.js';

const BUILT_IN: readonly MediaType[] = [HAL_JSON, HAL_XML];

/** HAL JSON and HAL XML, followed by these. One with the name of an earlier one takes its place. */
export function mediaTypesWith(added: readonly MediaType[] | undefined): readonly MediaType[] {
  if (added === undefined) return BUILT_IN;
  if (!Array.isArray(added)) throw new DefinitionError("Option 'mediaTypes' must be a list.");
  const mistakes = added.flatMap((type, index) => mistakesIn(type).map((one) => `mediaTypes[${index}] ${one}.`));
  if (mistakes.length > 0) throw new DefinitionError(mistakes);
  return [...new Map([...BUILT_IN, ...added].map((type) => [type.name, type])).values()];
}

function mistakesIn(type: Partial<MediaType> | undefined): string[] {
  const { name, contentTypes, writer, read } = type ?? {};
  const isContentType = (one: unknown): boolean =>
    typeof one === 'string' && /^[a-z\d][a-z\d.+-]*\/[a-z\d_.+-]+$/.test(one);
  const rules: [boolean, string][] = [
    [typeof name === 'string' && /^[a-z\d][a-z\d_-]*$/.test(name), "needs a 'name' in lower case, such as 'siren'"],
    [
      Array.isArray(contentTypes) && contentTypes.length > 0 && contentTypes.every(isContentType),
      "needs 'contentTypes', a list of one or more in lower case and without parameters",
    ],
    [typeof writer === 'function', "needs a 'writer' function"],
    [read === undefined || typeof read === 'function', "has a 'read' that is no function"],
  ];
  return rules.filter(([holds]) => !holds).map(([, mistake]) => mistake);
}

export function mediaTypeNamed(name: string, types: readonly MediaType[] = BUILT_IN): MediaType {
  for (const type of types) if (type.name === name) return type;
  const known = types.map((type) => type.name).join(', ');
  throw new DefinitionError(`There is no format '${String(name)}'. Known formats: ${known}.`);
}

/**
 * The media type for a `Content-Type`: the one that lists it, or else the one that has its syntax, as HAL JSON has for
 * `application/json` and `application/ld+json`.
 */
export function mediaTypeFor(contentType: string, types: readonly MediaType[] = BUILT_IN): MediaType | undefined {
  const essence = (contentType.split(';')[0] as string).trim().toLowerCase();
  const suffix = /[/+]([a-z]+)$/.exec(essence)?.[1];
  const listing = types.findLast(({ contentTypes }) => contentTypes.includes(essence));
  return listing ?? types.find(({ syntax }) => syntax !== undefined && syntax === suffix);
}

export function canRead({ read, readText }: MediaType): boolean {
  return (read ?? readText) !== undefined;
}
