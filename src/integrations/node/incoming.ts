import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import { bodyGone, type RequestView } from '../../http/request/request-view.js';

/** Where a framework leaves a body that it has read. */
export interface BodyHolder {
  body?: unknown;
}

/** The path and query of a request's URL. One made for a proxy names the origin too. */
export function targetOf(url: string): string {
  return url.startsWith('/') ? url : url.replace(/^(?:\w+:\/\/[^/?]*)?\/?/, '/');
}

/** Headers that describe a body as it travelled, and no longer once the framework has undone the transfer. */
export const TRANSFER_HEADERS: readonly string[] = ['content-length', 'content-encoding', 'transfer-encoding'];

/** The view of Node's request. */
export class IncomingView implements RequestView {
  readonly prefix: string = '';
  readonly method: string;
  readonly target: string;

  /**
   * @param url As received, before a router took its own part off.
   * @param content The stream of the body, if middleware has put one of its own, such as a decompressor, behind it.
   */
  constructor(
    readonly message: IncomingMessage,
    url: string,
    private readonly holder: BodyHolder,
    private readonly content: Readable = message,
  ) {
    this.method = message.method ?? 'GET';
    this.target = targetOf(url);
  }

  get scheme(): string {
    return 'encrypted' in this.message.socket ? 'https' : 'http';
  }

  get host(): string | undefined {
    return this.header('host') ?? this.header(':authority');
  }

  header(name: string): string | undefined {
    if (this.content !== this.message && TRANSFER_HEADERS.includes(name)) return undefined;
    const value = this.message.headers[name];
    return Array.isArray(value) ? value.join(', ') : value;
  }

  body(): unknown {
    const { content, holder } = this;
    if (this.header('content-length') === '0') return undefined;
    if (!content.readableDidRead && !content.readableEnded) return chunksOf(content);
    // Body parsers make `{}` of no bytes, and a PUT of that would blank a row.
    if (!content.readableDidRead && this.header('transfer-encoding') !== undefined) return undefined;
    if (holder.body !== undefined || !content.readableDidRead) return holder.body;
    throw bodyGone();
  }
}

// Destroying the request would take the connection with it, and the 413. What is left is dropped as it arrives.
async function* chunksOf(content: Readable): AsyncGenerator<Uint8Array> {
  try {
    yield* content.iterator({ destroyOnReturn: false });
  } finally {
    content.resume();
  }
}
