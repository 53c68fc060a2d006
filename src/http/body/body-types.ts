import type { MediaType } from '../../formats/media-types/media-type.js';
import { canRead, mediaTypeFor, mediaTypeNamed } from '../../formats/media-types/media-types.js';
import type { FormatName } from '../../serializer/options.js';

/**
 * The other content types that a syntax is read under. Not every one with its suffix: a JSON Patch or a JSON:API
 * document would be read as an object with no known member.
 */
const OF_SYNTAX: Readonly<Record<string, readonly string[]>> = {
  json: ['application/json', 'application/merge-patch+json', 'application/prs.hal-forms+json'],
  xml: ['application/xml', 'text/xml'],
};

/** A serializer's media types, or those among them that `formats` names, in its order. */
export function mediaTypesOf(all: readonly MediaType[], formats?: readonly FormatName[]): readonly MediaType[] {
  return formats?.map((name) => mediaTypeNamed(name, all)) ?? all;
}

/** The content types that a caller is told to send. */
export function bodyTypesOf(types: readonly MediaType[]): string[] {
  return types.filter(canRead).flatMap((type) => [...type.contentTypes.slice(0, 1), ...othersOf(type)]);
}

/** Every content type that is read, also under a second name. */
export function readableTypesOf(types: readonly MediaType[]): string[] {
  return types.filter(canRead).flatMap((type) => [...type.contentTypes, ...othersOf(type)]);
}

/** The media type that reads a body of this content type, which has no parameters. */
export function readerOf(contentType: string, types: readonly MediaType[]): MediaType | undefined {
  return readableTypesOf(types).includes(contentType) ? mediaTypeFor(contentType, types.filter(canRead)) : undefined;
}

function othersOf({ syntax }: MediaType): readonly string[] {
  return OF_SYNTAX[syntax ?? ''] ?? [];
}
