/** Words in a version, by rank. A number ranks 4, and a word that is not here ranks below them all. */
const RANKS: readonly (readonly [prefix: string, rank: number])[] = [
  ['dev', 0],
  ['a', 1],
  ['b', 2],
  ['RC', 3],
  ['rc', 3],
  ['p', 5],
];
const NUMBER = 4;

/** Orders versions as PHP's `version_compare` does: `1.0-beta`, `1.0`, `1.0.0`, `1.9`, `1.10`. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [partsOf(a), partsOf(b)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [x, y] = [left[index], right[index]];
    const order = rankOf(x) - rankOf(y) || (rankOf(x) === NUMBER ? Number(x) - Number(y) : 0);
    if (order) return order;
  }
  return 0;
}

function partsOf(version: string): string[] {
  // `v2` is 2. As a word, the `v` would put it before every other version.
  return version.replace(/^v(?=\d)/i, '').match(/\d+|[A-Za-z]+/g) ?? [];
}

function rankOf(part: string | undefined): number {
  // A version that ends here is after its pre-releases and before any further number.
  if (part === undefined) return NUMBER - 0.5;
  if (/^\d/.test(part)) return NUMBER;
  return RANKS.find(([prefix]) => part.startsWith(prefix))?.[1] ?? -1;
}

interface Span {
  since?: string | undefined;
  until?: string | undefined;
}

/** Whether a version lies in a span. No version means the newest, which is past every `until`. */
export function inVersion({ since, until }: Span, version: string | undefined): boolean {
  if (version === undefined) return until === undefined;
  return ordered(since, version) && ordered(version, until);
}

/** Whether some version lies in both spans. */
export function overlap(a: Span, b: Span): boolean {
  return ordered(a.since, b.until) && ordered(b.since, a.until);
}

function ordered(first: string | undefined, last: string | undefined): boolean {
  return first === undefined || last === undefined || compareVersions(first, last) <= 0;
}
