import { headersAsRead } from '../../data/fetched-headers.js';
import { DefinitionError } from '../../errors/errors.js';
import { headerText } from './header-text.js';

/** Headers by name. A list is sent as one line for each item. */
export type HeaderValues = Readonly<Record<string, string | readonly string[] | undefined>>;

/** A response that belongs to no framework. The answer to `HEAD` may have a body, which the sender leaves out. */
export interface Reply {
  status: number;
  /** Names are in lower case. */
  headers: Record<string, string | string[]>;
  body: Uint8Array<ArrayBuffer> | ReadableStream<Uint8Array> | undefined;
  /** Headers to take off the framework's response before these are set. */
  stale?: readonly string[];
}

/** Headers to which the application and this package both contribute. */
const LISTS = ['vary', 'link', 'set-cookie'];
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** The value of a header that may have been set before: lists grow, and any other is replaced. */
export function mergeHeader(name: string, before: unknown, value: string | string[]): string | string[] {
  if (before === undefined || before === null || !LISTS.includes(name)) return value;
  const lines = [before, value].flat().map(String);
  return name === 'set-cookie' ? lines : [...new Set(lines)].join(', ');
}

export function addHeaders(headers: Reply['headers'], values: HeaderValues | Headers | undefined): void {
  if (values === undefined) return;
  for (const [given, value] of values instanceof Headers ? values : Object.entries(values)) {
    if (value === undefined) continue;
    if (!TOKEN.test(given)) throw new DefinitionError(`${JSON.stringify(given)} cannot be the name of a header.`);
    const name = given.toLowerCase();
    const text = Array.isArray(value) ? value.map(headerText) : headerText(String(value));
    headers[name] = mergeHeader(name, headers[name], text);
  }
}

export function toResponse({ status, headers, body }: Reply, method: string): Response {
  const lines = Object.entries(headers).flatMap(([name, value]) =>
    [value].flat().map((line): [string, string] => [name, line]),
  );
  return new Response(method === 'HEAD' ? null : body, { status, headers: lines });
}

export async function fromResponse(response: Response, method: string): Promise<Reply> {
  const { status, body } = response;
  const reply: Reply = { status, headers: {}, body: body ?? undefined };
  for (const [name, value] of headersAsRead(response))
    reply.headers[name] = mergeHeader(name, reply.headers[name], value);
  if (method === 'HEAD') await body?.cancel();
  return reply;
}
