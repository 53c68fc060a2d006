import { pause } from './abort.js';
import { isSafe, NetworkError, type Reply, type Send } from './exchange.js';
import { httpDate } from './freshness.js';
import type { RetryOptions } from './options.js';

const PASSING = [408, 429, 502, 503, 504];

/** Tries idempotent calls again after a lost connection, a timeout or a status that may pass. */
export function retrying(send: Send, options: RetryOptions | false = {}): Send {
  if (options === false) return send;
  const { limit = 2, delay = 250, maxDelay = 30_000, statuses = PASSING } = options;

  return async (call) => {
    if (!isSafe(call.method) && call.method !== 'PUT' && call.method !== 'DELETE') return send(call);
    for (let retries = 0; ; retries++) {
      // The random part keeps clients that failed together from coming back together.
      let wait = Math.min(delay * 2 ** retries, maxDelay) * (1 - Math.random() / 2);
      const sent = send(call);
      try {
        const reply = await sent;
        wait = Math.max(wait, retryAfter(reply));
        if (retries >= limit || !statuses.includes(reply.status) || wait > maxDelay) return reply;
      } catch (error) {
        if (retries >= limit || !(error instanceof NetworkError)) throw error;
      }
      await pause(wait, call.signal);
      if (call.doubt.raised && (await call.mayRepeat?.()) === false) return sent;
    }
  };
}

/** In milliseconds. A date is measured from the server's own clock, where it gives one. */
function retryAfter({ headers }: Reply): number {
  const value = headers.get('retry-after') ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  return Date.parse(value) - (httpDate(headers.get('date')) ?? Date.now()) || 0;
}
