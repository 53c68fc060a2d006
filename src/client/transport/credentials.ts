import { DefinitionError } from '../../errors/errors.js';
import type { Call } from './exchange.js';
import type { Authentication, Credentials, TransportOptions } from './options.js';

/** Headers that describe the request and not who makes it. Only these cross from one origin to another. */
const NEUTRAL = /^(?:accept(?:-language)?|content-(?:type|language)|if-[a-z-]+|prefer|cache-control)$/;

export function isNeutral(name: string): boolean {
  return NEUTRAL.test(name);
}

/** Knows what each origin is sent. */
export class Keyring {
  readonly #byOrigin = new Map<string, Credentials>();

  constructor(home: string, { auth, headers, origins = {} }: TransportOptions) {
    for (const [origin, credentials] of Object.entries(origins)) {
      if (!URL.canParse(origin) || new URL(origin).href !== `${new URL(origin).origin}/`) {
        throw new DefinitionError("Each key of 'origins' must be an origin with no path, like https://files.example.");
      }
      this.#add(new URL(origin).origin, credentials);
    }
    this.#add(new URL(home).origin, { auth, headers });
  }

  async headersFor({ method, url, body }: Pick<Call, 'method' | 'url' | 'body'>): Promise<Headers> {
    const { auth, headers } = this.#byOrigin.get(new URL(url).origin) ?? {};
    return mergeHeaders(headers, auth && (await authenticate(auth, { method, url, body })));
  }

  #add(origin: string, { auth, headers }: Credentials): void {
    const known = this.#byOrigin.get(origin);
    this.#byOrigin.set(origin, { auth: auth ?? known?.auth, headers: mergeHeaders(known?.headers, headers) });
  }
}

/** Later ones win. */
export function mergeHeaders(...sources: (HeadersInit | undefined)[]): Headers {
  const merged = new Headers();
  try {
    for (const source of sources) for (const [name, value] of new Headers(source)) merged.set(name, value);
  } catch {
    // The platform's own error quotes the value, which may be a secret.
    throw new DefinitionError('A header has a name or a value that HTTP does not allow.');
  }
  return merged;
}

export function filterHeaders(headers: HeadersInit | undefined, keep: (name: string) => boolean): Headers {
  return new Headers([...mergeHeaders(headers)].filter(([name]) => keep(name)));
}

async function authenticate(auth: Authentication, call: Pick<Call, 'method' | 'url' | 'body'>): Promise<HeadersInit> {
  if (typeof auth === 'function') return auth(call);
  if ('bearer' in auth) {
    return { authorization: `Bearer ${typeof auth.bearer === 'function' ? await auth.bearer() : auth.bearer}` };
  }
  const bytes = new TextEncoder().encode(`${auth.username}:${auth.password}`);
  return { authorization: `Basic ${btoa(String.fromCharCode(...bytes))}` };
}
