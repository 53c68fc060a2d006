import { parse } from 'content-type';
import type { MediaType } from '../formats/media-types/media-type.js';
import { canRead, mediaTypeFor } from '../formats/media-types/media-types.js';
import type { Reply } from './transport/exchange.js';

/** How to read a body. With no `format`, its first character decides. */
export interface BodyFormat {
  readonly format?: string;
  readonly charset?: string | undefined;
}

/** Undefined when there is no body, or none of the media types can read it. Default: the built-in ones. */
export function bodyFormatOf(reply: Reply, mediaTypes?: readonly MediaType[]): BodyFormat | undefined {
  if (reply.body.length === 0) return undefined;
  const { type, parameters } = parse(reply.headers.get('content-type') ?? '');
  const { charset } = parameters;
  const mediaType = mediaTypeFor(type, mediaTypes);
  if (mediaType !== undefined) return canRead(mediaType) ? { format: mediaType.name, charset } : undefined;
  // Servers often leave JSON unlabelled, or label it as text.
  const start = new TextDecoder().decode(reply.body.subarray(0, 64));
  return /^\s*(?:[[{]|<\?xml|<resource)/.test(start) ? { charset } : undefined;
}

/** An `Accept` header for all that can be read, the preferred media type first. */
export function acceptFor(preferred: MediaType, mediaTypes: readonly MediaType[]): string {
  const readable = [...new Set([preferred, ...mediaTypes])].filter(canRead);
  const names = readable.flatMap(({ contentTypes, syntax }) => [
    contentTypes[0],
    ...(syntax ? [`application/${syntax}`] : []),
  ]);
  const ranked = names.map((name, rank) => (rank === 0 ? name : `${name};q=0.${Math.max(10 - rank, 2)}`));
  return [...ranked, '*/*;q=0.1'].join(', ');
}
