import { resolveLimits, type Limits } from '../errors/limits.js';
import type { Target } from '../metadata/value-type.js';
import type { Resource } from '../resource/resource.js';
import { Codec } from './codec.js';
import { ResponseError } from './errors.js';
import type { ClientOptions } from './options.js';
import { revisionIn, revisionOf, setRevision } from './saving/revisions.js';
import { isSuccess, pageUrl, resolveUrl, toResponse, type Reply } from './transport/exchange.js';
import type { RequestOptions } from './transport/options.js';
import { Transport, type Outgoing } from './transport/transport.js';

/** A request, with headers to send where nothing else sets them. */
export interface ClientRequest extends Outgoing {
  readonly defaults?: Record<string, string>;
}

/** A call's options, with the origin that its headers were given for. */
export interface Errand extends RequestOptions {
  readonly home: string;
}

const MOST_REMEMBERED = 10_000;

const replies = new WeakMap<object, Reply>();

/** What all the navigations of one client share. */
export class Session {
  readonly entry: string;
  readonly limits: Limits;
  readonly codec: Codec;
  readonly transport: Transport;
  readonly #fetched = new Set<string>();

  constructor(
    url: string | URL,
    readonly options: ClientOptions,
  ) {
    const { format, serializer } = options;
    this.entry = resolveUrl(String(url), pageUrl());
    this.limits = resolveLimits(options.limits, serializer?.limits);
    this.codec = new Codec(serializer, format, this.limits);
    this.transport = new Transport(this.entry, options, this.limits.documentBytes);
  }

  /** Gives the reply, whatever its status. */
  request(request: ClientRequest): Promise<Reply> {
    return this.transport.request({ ...request, defaults: { accept: this.codec.accept, ...request.defaults } });
  }

  /** Gives the reply, which is a success. */
  async send(request: ClientRequest): Promise<Reply> {
    const reply = await this.request(request);
    if (!isSuccess(reply)) throw new ResponseError(reply);
    if (request.method === 'GET' && !request.streamed) this.#remember(request.url, reply.url);
    return reply;
  }

  /** A new Resource for each caller, so that one's edits reach neither the cache nor another. */
  read(reply: Reply): Resource {
    const resource = this.codec.decode(reply);
    replies.set(resource, { ...reply, body: new Uint8Array() });
    if (reply.method === 'GET') setRevision(resource, revisionIn(reply));
    return resource;
  }

  /** An instance read from a Resource, which takes over where and at which revision that was read. */
  instance<T>(type: Target<T>, resource: Resource): T {
    const instance = this.codec.instance(type, resource);
    const reply = replies.get(resource);
    if (reply !== undefined) replies.set(instance as object, reply);
    setRevision(instance as object, revisionOf(resource));
    return instance;
  }

  /** Whether the whole resource has been asked for, after which no embed stands for it. */
  hasFetched(url: string): boolean {
    return this.#fetched.has(url);
  }

  #remember(...urls: string[]): void {
    for (const url of urls) {
      this.#fetched.delete(url);
      this.#fetched.add(url);
    }
    for (const oldest of this.#fetched) {
      if (this.#fetched.size <= MOST_REMEMBERED) break;
      this.#fetched.delete(oldest);
    }
  }
}

export function replyOf(document: object): Reply | undefined {
  return replies.get(document);
}

/** The status and headers that a Resource or instance came with. Undefined for an embed. The body is empty. */
export function responseOf(document: object): Response | undefined {
  const reply = replies.get(document);
  return reply && toResponse(reply);
}
