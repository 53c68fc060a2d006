/** The directives of a `Cache-Control` header, with their arguments. */
export type Directives = ReadonlyMap<string, string>;

/** When a request was sent and when its answer came, in milliseconds. */
export interface Timing {
  readonly sentAt: number;
  readonly receivedAt: number;
}

/** How long a response may be reused, as RFC 9111, 4.2 works it out. Times are in milliseconds. */
export interface Freshness {
  /** The moment, by this machine's clock, at which its age was 0. */
  readonly bornAt: number;
  readonly lifetime: number;
  readonly control: Directives;
}

const DIRECTIVE = /([^\s,="]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const DATES = [
  /^[a-z]+, (?<day>\d\d?)[ -](?<month>[a-z]{3})[ -](?<year>\d{4}|\d\d) (?<time>\d\d:\d\d:\d\d) gmt$/,
  /^[a-z]{3} (?<month>[a-z]{3}) +(?<day>\d\d?) (?<time>\d\d:\d\d:\d\d) (?<year>\d{4})$/,
];

/** Of a directive that is given twice, the first counts. */
export function directivesOf(headers: Headers): Directives {
  const found = [...(headers.get('cache-control') ?? '').toLowerCase().matchAll(DIRECTIVE)];
  return new Map(found.reverse().map(([, name = '', quoted, bare = '']) => [name, quoted ?? bare]));
}

/**
 * No lifetime is guessed: a response that states none is stale at once.
 * @param confirmed The server has just validated it, so a `Date` in the past only shows that the two clocks differ.
 */
export function freshnessOf(headers: Headers, { sentAt, receivedAt }: Timing, confirmed: boolean): Freshness {
  const control = directivesOf(headers);
  const date = httpDate(headers.get('date')) ?? receivedAt;
  const stated = millisecondsIn(headers.get('age')?.split(',')[0]?.trim());
  const apparent = confirmed && stated === undefined ? 0 : receivedAt - date;
  const age = Math.max(apparent, (stated ?? 0) + receivedAt - sentAt);
  const lifetime = control.has('max-age')
    ? (millisecondsIn(control.get('max-age')) ?? 0)
    : (httpDate(headers.get('expires')) ?? date) - date;
  return { bornAt: receivedAt - age, lifetime: control.has('no-cache') ? 0 : Math.max(lifetime, 0), control };
}

/** Whether a stored response answers a request that has these directives, with no word from the server. */
export function isReusable({ bornAt, lifetime, control }: Freshness, asked: Directives): boolean {
  const age = Math.max(Date.now() - bornAt, 0);
  if (asked.has('no-cache') || control.has('no-cache')) return false;
  if (asked.has('max-age') && age >= (millisecondsIn(asked.get('max-age')) ?? 0)) return false;
  const maxStale = control.has('must-revalidate') ? undefined : asked.get('max-stale');
  const grace = maxStale === '' ? Infinity : (millisecondsIn(maxStale) ?? 0);
  return age + (millisecondsIn(asked.get('min-fresh')) ?? 0) < lifetime + grace;
}

/** The three forms of RFC 9110, 5.6.7. `Date.parse` would also take `0` and `3000`, and read one form as local time. */
export function httpDate(text: string | null): number | undefined {
  const parts = DATES.map((form) => form.exec(text?.toLowerCase() ?? '')?.groups).find(Boolean);
  const { day = '', month = '', year = '', time = '' } = parts ?? {};
  if (!MONTHS.includes(month)) return undefined;
  const latest = new Date().getUTCFullYear() + 50;
  const fullYear = year.length === 4 ? Number(year) : latest - ((latest - Number(year)) % 100);
  return Date.UTC(fullYear, MONTHS.indexOf(month), Number(day), ...time.split(':').map(Number));
}

function millisecondsIn(seconds: string | undefined): number | undefined {
  return /^\d+$/.test(seconds ?? '') ? Math.min(Number(seconds), 2 ** 31) * 1000 : undefined;
}
