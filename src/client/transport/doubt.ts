import { isSafe, type Send } from './exchange.js';

/** The failures of a server that say it did not act. After any other, it may have. */
const NOT_CARRIED_OUT = [501, 503, 505, 511];

/** The codes with which Node and Bun fail before anything is sent. */
const NEVER_SENT =
  /^(?:ECONNREFUSED|ConnectionRefused|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|ERR_TLS_CERT_ALTNAME_INVALID)$|(?:^|_)CERT(?:_|$)/;

export const OUTCOME_UNKNOWN = 'The outcome is unknown: the server may have carried out the write.';

/** Notes each attempt at a write of which it cannot be told whether the server carried it out. */
export function doubting(send: Send): Send {
  return async (call) => {
    if (isSafe(call.method)) return send(call);
    try {
      const reply = await send(call);
      call.doubt.raised ||= reply.status >= 500 && !NOT_CARRIED_OUT.includes(reply.status);
      return reply;
    } catch (error) {
      call.doubt.raised ||= !NEVER_SENT.test(systemCode((error as Error | undefined)?.cause) ?? '');
      throw error;
    }
  };
}

/** Has an error say that the write it ended may have happened all the same. */
export function markUnknown(error: unknown): void {
  if (!(error instanceof Error) || Reflect.get(error, 'outcomeUnknown') === true) return;
  Reflect.set(error, 'outcomeUnknown', true);
  Reflect.set(error, 'message', `${error.message} ${OUTCOME_UNKNOWN}`);
}

/** Node's fetch says only "fetch failed", and keeps `ECONNREFUSED` and the like one level down. */
export function systemCode(error: unknown): string | undefined {
  const { code, cause } = (error ?? {}) as { code?: unknown; cause?: { code?: unknown } };
  return [cause?.code, code].find((one) => typeof one === 'string');
}
