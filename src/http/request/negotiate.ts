import { parse, type ContentType } from 'content-type';
import Negotiator from 'negotiator';
import type { MediaType } from '../../formats/media-types/media-type.js';
import { mediaTypesOf } from '../body/body-types.js';
import type { NegotiationOptions } from '../options.js';
import { serialized, type Representation } from '../response/representation.js';
import { pathOf, queryOf, type RequestView } from './request-view.js';

/** What negotiation needs to know of a representation. */
export interface Offer extends Pick<Representation, 'mediaType' | 'name'> {
  /** Other content types that ask for it. */
  readonly aliases?: readonly string[];
}

/** An offer, and the content type under which the caller asked for it. */
export interface Negotiated<Chosen> {
  readonly offer: Chosen;
  readonly contentType: string;
}

const usualOffers = /* @__PURE__ */ new WeakMap<readonly MediaType[], readonly Representation[]>();

/** Everything a response could be, the preferred first. `all` are the serializer's media types. */
export function offersOf(options: NegotiationOptions, all: readonly MediaType[]): readonly Representation[] {
  const { formats, generic, representations = [] } = options;
  const usual = !formats && !generic && representations.length === 0;
  const known = usual ? usualOffers.get(all) : undefined;
  if (known) return known;
  const own = mediaTypesOf(all, formats).flatMap(({ name, contentTypes: [first = '', ...aliases], syntax }) => [
    { ...serialized(first, name), aliases },
    ...(syntax === undefined ? [] : [serialized(`application/${syntax}`, name, generic)]),
  ]);
  const offers = [...new Map([...own, ...representations].map((offer) => [offer.mediaType, offer])).values()];
  if (usual) usualOffers.set(all, offers);
  return offers;
}

/** The offer that the request wants most, or `undefined` if it takes none. */
export function negotiate<Chosen extends Offer>(
  request: RequestView,
  offers: readonly Chosen[],
  { negotiate: sources = ['accept'], profile }: NegotiationOptions,
  all: readonly MediaType[],
): Negotiated<Chosen> | undefined {
  const plainly = (offer: Chosen | undefined): Negotiated<Chosen> | undefined =>
    offer && { offer, contentType: offer.mediaType };
  for (const source of sources) {
    if (source === 'accept') {
      const accept = request.header('accept')?.trim();
      if (!accept || accept === '*/*') continue;
      return plainly(offers.find((offer) => offer.mediaType === accept)) ?? preferred(accept, offers, profile);
    }
    const name = source === 'query' ? queryOf(request).get('format') : /\.(\w+)$/.exec(pathOf(request))?.[1];
    if (!name) continue;
    const named = offers.find((offer) => offer.name === name.toLowerCase());
    // What follows a dot may be part of an id.
    if (named || source === 'query' || all.some((type) => type.name === name)) return plainly(named);
  }
  return plainly(offers[0]);
}

function preferred<Chosen extends Offer>(
  accept: string,
  offers: readonly Chosen[],
  profile: string | undefined,
): Negotiated<Chosen> | undefined {
  const text = accept.toLowerCase();
  // A wildcard does not ask for an alias.
  const choices = [
    ...offers.map((offer) => ({ offer, contentType: offer.mediaType })),
    ...offers.flatMap((offer) =>
      (offer.aliases ?? []).filter((alias) => text.includes(alias)).map((contentType) => ({ offer, contentType })),
    ),
  ];
  const type = preferredType(
    accept,
    choices.map(({ contentType }) => contentType),
    profile,
  );
  return choices.find(({ contentType }) => contentType === type);
}

function preferredType(accept: string, types: string[], profile: string | undefined): string | undefined {
  let ranges = rangesOf(accept).filter((range) => canSatisfy(range, profile));
  const names = (type: string): boolean => ranges.some((range) => range.type === type);
  // A browser ranks XML above the wildcard on every navigation, which says nothing of what its user wants.
  if (names('text/html') && names('*/*')) ranges = ranges.filter((range) => range.type !== 'application/xml');
  // Negotiator compares parameters with those of the offer and knows no suffixes, so both are settled here.
  const plain = ranges.flatMap(({ type, parameters }) => {
    const suffix = /^application\/\*(\+\w+)$/.exec(type)?.[1];
    const meant = suffix ? types.filter((offered) => offered.endsWith(suffix) && !names(offered)) : [type];
    const quality = Number.parseFloat(parameters.q ?? '');
    return meant.map((name) => `${name};q=${Number.isNaN(quality) ? 1 : quality}`);
  });
  return new Negotiator({ headers: { accept: plain.join() } }).mediaType(types);
}

function rangesOf(accept: string): ContentType[] {
  const ranges: ContentType[] = [];
  for (let start = 0; start < accept.length;) {
    const range = parse(accept, { comma: true, start });
    ranges.push(range);
    start = range.index + 1;
  }
  return ranges;
}

function canSatisfy({ parameters }: ContentType, profile: string | undefined): boolean {
  if (parameters.charset !== undefined && !/^(utf-?8|\*)$/i.test(parameters.charset)) return false;
  return profile === undefined || parameters.profile === undefined || parameters.profile.split(' ').includes(profile);
}
