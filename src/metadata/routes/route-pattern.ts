/** One segment of a route's path. With no `name` it is the literal `before`. */
export interface Segment {
  readonly before: string;
  readonly name: string | undefined;
  readonly after: string;
  /** `:name+`, which takes all the remaining segments. */
  readonly rest: boolean;
}

const SEGMENT = /^([^:?#{}()*+]*)(?::([A-Za-z_]\w*)(\+?)([^:?#{}()*+]*))?$/;

/** Splits `/users/:id/files/:path+` into segments, or gives the rest of a sentence that says what is wrong. */
export function parsePattern(pattern: string): Segment[] | string {
  if (!pattern.startsWith('/')) return "must start with '/'";
  const segments: Segment[] = [];
  for (const part of pattern.replace(/\/$/, '').split('/').slice(1)) {
    const [whole, before = '', name, plus, after = ''] = SEGMENT.exec(part) ?? [];
    if (!whole) {
      return `has the segment '${part}'. A segment is text with at most one ':name'; regular expressions go in 'match'`;
    }
    if (segments.at(-1)?.rest || (plus && before + after)) return "may have ':name+' only as its whole last segment";
    if (name && segments.some((segment) => segment.name === name)) return `has the parameter '${name}' twice`;
    segments.push({ before, name, after, rest: plus === '+' });
  }
  return segments;
}

/** The RFC 6570 template for the same paths. */
export function templateOf(segments: readonly Segment[]): string {
  const parts = segments.map(({ before, name, after, rest }) =>
    name === undefined ? encodeURI(before) : `${encodeURI(before)}{${rest ? '+' : ''}${name}}${encodeURI(after)}`,
  );
  return `/${parts.join('/')}`;
}

/** Encodes the value of a `:name+` parameter, since its `{+name}` would let `?` and `#` through. */
export function encodeRest(value: string): string {
  return value.split('/').map(encodeURIComponent).join('/');
}
