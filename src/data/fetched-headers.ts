/** They describe one connection, and HTTP/2 refuses them. */
const OF_THE_CONNECTION = ['connection', 'keep-alive', 'proxy-connection', 'transfer-encoding', 'upgrade'];

const DECODED = /^(?:\s*(?:(?:x-)?gzip|deflate|br|zstd)\s*(?:,|$))+$/i;

/**
 * The headers that are true of a response's body as it can be read. `fetch` decompresses a body, but keeps the headers
 * of the compressed one, so that whoever passed both on would send something unreadable.
 */
export function headersAsRead({ url, headers }: Response): Headers {
  // Only `fetch` gives a response a URL.
  if (!url) return headers;
  const isDecoded = DECODED.test(headers.get('content-encoding') ?? '');
  const untrue = [...OF_THE_CONNECTION, ...(isDecoded ? ['content-encoding', 'content-length'] : [])];
  return new Headers([...headers].filter(([name]) => !untrue.includes(name)));
}
