import { isRecord } from '../data/members.js';
import { ParseError } from '../errors/errors.js';
import type { Limits } from '../errors/limits.js';
import { HAL_XML } from '../formats/media-types/hal.js';
import type { MediaType } from '../formats/media-types/media-type.js';
import { mediaTypeFor, mediaTypeNamed } from '../formats/media-types/media-types.js';
import { parseHal } from '../formats/parse-hal.js';
import { resourceOf } from '../hydrator/resource-of.js';
import { definitionOf } from '../metadata/registry.js';
import type { Target } from '../metadata/value-type.js';
import { Resource } from '../resource/resource.js';
import { GenericSerializer } from '../serializer/generic-serializer.js';
import { HalSerializer } from '../serializer/hal-serializer.js';
import type { FormatName } from '../serializer/options.js';
import { scopeOf } from '../serializer/serializer.js';
import { acceptFor, bodyFormatOf } from './body-format.js';
import { parseLinkHeader } from './link-header.js';
import { describeCall, type Reply } from './transport/exchange.js';

/** A request's body and its media type. */
export interface Encoded {
  readonly body: Uint8Array<ArrayBuffer> | undefined;
  readonly type: string | undefined;
}

/** Many servers know nothing of HAL, and those that do also take this. It is also what an unknown type is taken for. */
const PLAIN = 'application/json';

/** Turns replies into Resources and instances, and values into request bodies. */
export class Codec {
  readonly serializer: HalSerializer;
  /** The same, for what has no links or embeds. */
  readonly generic: GenericSerializer;
  readonly accept: string;
  readonly #preferred: MediaType;
  readonly #plain: MediaType;

  constructor(
    serializer: HalSerializer = new HalSerializer(),
    format: FormatName | undefined,
    private readonly limits: Limits,
  ) {
    // A null that is left out would not clear its field.
    this.serializer = serializer.forClient({ limits, nulls: 'keep' });
    this.generic = new GenericSerializer(this.serializer.options, true);
    const { mediaTypes } = this.serializer;
    this.#plain = mediaTypeFor(PLAIN, mediaTypes) ?? (mediaTypes[0] as MediaType);
    this.#preferred = format === undefined ? this.#plain : mediaTypeNamed(format, mediaTypes);
    this.accept = acceptFor(this.#preferred, mediaTypes);
  }

  /** Whether a body goes as untyped XML unless its type is given. */
  get prefersMarkup(): boolean {
    return this.#preferred.writer === HAL_XML.writer && !this.serializer.options.typed;
  }

  /** The body, with the links of the `Link` header that it does not have itself. No body gives an empty Resource. */
  decode(reply: Reply): Resource {
    const resource = reply.body.length === 0 ? new Resource() : this.parse(reply);
    resource.baseUrl = reply.url;
    const present = new Set(resource.linkRels().map((rel) => rel.toLowerCase()));
    for (const { rel, href, attributes } of parseLinkHeader(reply.headers.get('link'))) {
      const isSame = (other: string): boolean => absolute(other, reply.url) === absolute(href, reply.url);
      const isKnown = present.has(rel.toLowerCase()) && resource.links(rel).some((link) => isSame(link.href));
      if (!isKnown) resource.addLink(rel, href, attributes);
    }
    return resource;
  }

  instance<T>(target: Target<T>, resource: Resource): T {
    const instance = this.serializer.deserialize(target, resource) as T;
    const source = resourceOf(instance as object);
    if (source) source.baseUrl = resource.baseUrl;
    return instance;
  }

  /** What `fetch` takes as a body goes as it is. Anything else is serialized, in the format of `type` if one is given. */
  async encode(value: unknown, type: string | undefined): Promise<Encoded> {
    if (value === undefined) return { body: undefined, type: undefined };
    if (isRaw(value)) {
      const raw = new Response(value);
      return {
        type: type ?? raw.headers.get('content-type') ?? undefined,
        body: new Uint8Array(await raw.arrayBuffer()),
      };
    }
    const mediaType = type === undefined ? this.#preferred : (this.mediaTypeFor(type) ?? this.#plain);
    const isPlain = mediaType === this.#plain;
    // In HAL an array would become a collection, which a JSON Patch or a batch is not.
    const serializer = Array.isArray(value) && isPlain ? this.generic : this.serializer;
    const fields = await this.fieldsToSend(value);
    const body = await serializer.toBytesAsync(value, { format: mediaType.name, fields });
    return { body, type: type ?? (isPlain ? PLAIN : mediaType.contentTypes[0]) };
  }

  mediaTypeFor(contentType: string): MediaType | undefined {
    return mediaTypeFor(contentType, this.serializer.mediaTypes);
  }

  /** The content type under which to send back a body in the format that it came in. */
  ownTypeOf({ headers, body }: Reply): string | undefined {
    const first = new TextDecoder().decode(body.subarray(0, 64)).trimStart().charAt(0);
    const labelled = this.mediaTypeFor(headers.get('content-type') ?? '');
    return (labelled ?? this.serializer.mediaTypes.find((one) => one.detects?.(first)))?.contentTypes[0];
  }

  /** Whether a reply has a body in a format that can be read. */
  reads(reply: Reply): boolean {
    return bodyFormatOf(reply, this.serializer.mediaTypes) !== undefined;
  }

  /** The names on the wire of an instance's read-only properties. */
  readOnlyNames(value: unknown): string[] {
    const plan = isRecord(value) ? scopeOf(this.serializer).planFor(Object.getPrototypeOf(value) ?? {}) : undefined;
    if (plan === undefined) return [];
    const keys = [...plan.state.map(({ key }) => key), ...Object.keys(value as object)];
    return keys.filter((key) => isReadOnly(plan.target, key)).map((key) => plan.property(key).name.text);
  }

  /** An instance's members without the read-only ones. Undefined where all are sent. */
  private async fieldsToSend(value: unknown): Promise<string[] | undefined> {
    const names = this.readOnlyNames(value);
    if (names.length === 0) return undefined;
    // This tells the names, but cannot be sent itself: a Resource has lost the XML shapes of the class.
    const resource = await this.serializer.toResourceAsync(value);
    return [...Object.keys(resource.state).filter((name) => !names.includes(name)), ...resource.embeddedRels()];
  }

  /** The body alone. */
  parse(reply: Reply): Resource {
    const { mediaTypes } = this.serializer;
    const content = bodyFormatOf(reply, mediaTypes);
    if (content !== undefined) return parseHal(reply.body, { ...content, mediaTypes, limits: this.limits });
    const type = reply.headers.get('content-type')?.split(';')[0] ?? 'no media type';
    throw new ParseError(
      'not_hal',
      `The answer to ${describeCall(reply)} is neither JSON nor XML${mediaTypes.length > 2 ? ', nor another known format' : ''}: it has ${type}. download() gives it as it is.`,
    );
  }
}

/** Asks the definition, since a client's plan lets every property be read. */
export function isReadOnly(target: Target, key: string): boolean {
  const definition = definitionOf(target);
  const { readOnly, writeOnly } = definition?.properties?.[key] ?? {};
  return readOnly ?? (definition?.readOnly === true && !writeOnly);
}

function absolute(href: string, base: string): string {
  return URL.canParse(href, base) ? new URL(href, base).href : href;
}

function isRaw(value: unknown): value is BodyInit {
  const kinds = [ArrayBuffer, Blob, FormData, URLSearchParams, ReadableStream];
  return typeof value === 'string' || ArrayBuffer.isView(value) || kinds.some((kind) => value instanceof kind);
}
