import { mergeHeaders } from './credentials.js';
import { pageUrl, sameTag, tagIn, type Call, type Reply, type Send } from './exchange.js';
import { directivesOf, freshnessOf, httpDate, isReusable, type Directives, type Freshness } from './freshness.js';
import type { CacheOptions } from './options.js';

interface Entry extends Freshness {
  readonly reply: Reply;
  /** How many writes the client had made when it was stored. */
  readonly writes: number;
}

/** The statuses that are kept when they state a lifetime. Faults that may pass are not among them. */
const STORABLE = [200, 203, 204, 300, 301, 302, 303, 307, 308, 404, 405, 410, 414, 501];

/** A 304 updates the stored headers, except those that describe the stored bytes. */
const OF_THE_BYTES = /^content-(?:length|encoding|type|range)$/;

/** Two calls with the same key ask the same thing as the same caller, so no `Vary` can tell them apart. */
export function keyOf(url: string, headers: Iterable<[string, string]>): string {
  return JSON.stringify([url, ...headers]);
}

/** A private HTTP cache for GET, after RFC 9111. */
export class ResponseCache {
  readonly #entries = new Map<string, Entry>();
  readonly #maxEntries: number;
  readonly #maxBytes: number;
  #bytes = 0;
  #writes = 0;

  constructor({ entries = 500, bytes = 16 * 2 ** 20 }: CacheOptions = {}) {
    this.#maxEntries = entries;
    this.#maxBytes = bytes;
  }

  async get(call: Call, send: Send, revalidate: boolean): Promise<Reply> {
    const asked = askedBy(call.headers);
    const conditional = [...call.headers.keys()].some((name) => name.startsWith('if-'));
    if (conditional || asked.has('no-store')) return send(call);

    const selecting = [...call.headers].filter(([name]) => name !== 'cache-control' && name !== 'pragma');
    const key = keyOf(call.url, selecting);
    const entry = this.#entries.get(key);
    if (entry?.writes === this.#writes && !revalidate && isReusable(entry, asked)) {
      this.#put(key, entry);
      return withAge(entry);
    }
    if (asked.has('only-if-cached'))
      return { method: 'GET', url: call.url, status: 504, headers: new Headers(), body: new Uint8Array() };

    const [writes, sentAt] = [this.#writes, Date.now()];
    const { reply, confirmed } = await validated(call, send, entry?.reply);
    // An answer that a write overtook may show the state before it.
    if (writes !== this.#writes) return reply;
    const freshness = freshnessOf(reply.headers, { sentAt, receivedAt: Date.now() }, confirmed);
    if (reply.url === call.url && isStorable(reply, freshness)) this.#put(key, { ...freshness, reply, writes });
    else this.#drop(key);
    return reply;
  }

  /** A write can change any list or embed, so nothing stays fresh. Other URLs are kept for revalidation. */
  invalidate(url: string): void {
    this.#writes++;
    for (const [key, entry] of this.#entries) if (entry.reply.url === url) this.#drop(key);
  }

  clear(): void {
    this.#writes++;
    this.#entries.clear();
    this.#bytes = 0;
  }

  #put(key: string, entry: Entry): void {
    this.#drop(key);
    if (entry.reply.body.length > this.#maxBytes) return;
    this.#entries.set(key, entry);
    this.#bytes += entry.reply.body.length;
    for (const oldest of this.#entries.keys()) {
      if (this.#entries.size <= this.#maxEntries && this.#bytes <= this.#maxBytes) break;
      this.#drop(oldest);
    }
  }

  #drop(key: string): void {
    this.#bytes -= this.#entries.get(key)?.reply.body.length ?? 0;
    this.#entries.delete(key);
  }
}

function askedBy(headers: Headers): Directives {
  const isOldStyle = !headers.has('cache-control') && /\bno-cache\b/i.test(headers.get('pragma') ?? '');
  return isOldStyle ? new Map([['no-cache', '']]) : directivesOf(headers);
}

function isStorable({ status, headers }: Reply, { control, lifetime }: Freshness): boolean {
  const variesOnAll = /(?:^|,)\s*\*\s*(?:,|$)/.test(headers.get('vary') ?? '');
  if (!STORABLE.includes(status) || control.has('no-store') || variesOnAll) return false;
  return lifetime > 0 || (status === 200 && conditionFor(headers) !== undefined);
}

/** Asks the server, which may answer that the stored reply still holds. */
async function validated(call: Call, send: Send, stored?: Reply): Promise<{ reply: Reply; confirmed: boolean }> {
  const condition = stored?.status === 200 ? conditionFor(stored.headers) : undefined;
  if (stored === undefined || condition === undefined) return { reply: await send(call), confirmed: false };
  // Left alone, fetch adds `no-cache` to a conditional request, and Express and others then never answer 304.
  // A browser gets this from the cache mode, which needs no leave from CORS.
  const age = pageUrl() === undefined ? { 'cache-control': 'max-age=0' } : undefined;
  const reply = await send({ ...call, headers: mergeHeaders(condition, age, call.headers) });
  if (reply.status !== 304) return { reply, confirmed: false };
  const [before, now] = [tagIn(stored), tagIn(reply)];
  // The stored body under another one's tag would let a stale write through.
  if (now !== undefined && !sameTag(before, now)) return validated(call, send);
  const headers = new Headers(stored.headers);
  for (const name of ['age', 'date']) headers.delete(name);
  for (const [name, value] of reply.headers) if (!OF_THE_BYTES.test(name)) headers.set(name, value);
  if (!headers.has('date')) headers.set('date', new Date().toUTCString());
  return { reply: { ...stored, headers }, confirmed: true };
}

function conditionFor(headers: Headers): Record<string, string> | undefined {
  const [tag, modified] = [tagIn({ headers }), headers.get('last-modified')];
  if (tag !== undefined) return { 'if-none-match': tag };
  // A browser's own cache sends the date, where the header from here would need leave from CORS.
  if (modified === null || pageUrl() !== undefined) return undefined;
  // A date cannot tell two changes in one second apart, so that second must have been over.
  const quiet = (httpDate(headers.get('date')) ?? Date.now()) - (httpDate(modified) ?? Infinity);
  return quiet >= 1000 ? { 'if-modified-since': modified } : undefined;
}

function withAge({ reply, bornAt }: Entry): Reply {
  const headers = new Headers(reply.headers);
  headers.set('age', String(Math.max(Math.floor((Date.now() - bornAt) / 1000), 0)));
  return { ...reply, headers };
}
