/** Whether one name may be a slip for the other: another case or separator, or a letter or two mistyped. */
export function areNearTwins(a: string, b: string): boolean {
  if (areFarApart(a, b)) return false;
  const [first, second] = [wordsOf(a), wordsOf(b)];
  const [x, y] = [first.join(''), second.join('')];
  // `_id` and `id` are two properties, and so are `line1` and `line2`.
  if (Math.min(x.length, y.length) < 3 || x.replace(/\D/g, '') !== y.replace(/\D/g, '')) return false;
  if (x === y) return true;
  // A whole word more makes another name: `salary` and `salaryId`.
  if (first.length !== second.length) return !addsWord(first, y) && !addsWord(second, x) && isSlip(x, y, false);
  // Word by word, `createdAt` is far from `createdBy`, and `minPrice` from `maxPrice`.
  return first.every((word, at) => word === second[at] || isSlip(word, second[at] ?? '', first.length > 1));
}

/** Whether the names are too long and too alike to be two properties of one object. */
export function areSurelyOne(a: string, b: string): boolean {
  const [x, y] = [wordsOf(a).join(''), wordsOf(b).join('')];
  if (a.startsWith('_') !== b.startsWith('_') || !areNearTwins(a, b)) return false;
  return x === y || (Math.min(x.length, y.length) >= 6 && !x.startsWith(y) && !y.startsWith(x));
}

/** Settles most pairs cheaply: a single slip leaves one of the first two letters near the start. */
function areFarApart(a: string, b: string): boolean {
  if (!/^[a-z]{2}/i.test(a) || !/^[a-z]{2}/i.test(b)) return false;
  const start = b.slice(0, 2).toLowerCase();
  return !start.includes(a.charAt(0).toLowerCase()) && !start.includes(a.charAt(1).toLowerCase());
}

function addsWord(words: readonly string[], other: string): boolean {
  return (words.at(-1) ?? '').length > 1 && words.slice(0, -1).join('') === other;
}

function wordsOf(name: string): string[] {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '');
  const words = plain.split(/[^\p{L}\d]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u);
  return words.filter((word) => word !== '').map((word) => word.toLowerCase());
}

/** @param backed Other words of the two names agree, so a short word is evidence enough. */
function isSlip(a: string, b: string, backed: boolean): boolean {
  const [short, long] = a.length <= b.length ? [a, b] : [b, a];
  // Two letters of another kind make another word: `password` and `passport`.
  const strangers = [...a].filter((letter) => !b.includes(letter)).length;
  if (long.length >= 8 && a[0] === b[0]) return withinEdits(a, b, a.length === b.length && strangers > 1 ? 1 : 2);
  if (!withinEdits(a, b, 1)) return false;
  if ([...a].sort().join() === [...b].sort().join()) return true;
  // Short words that start differently are different words: `cost` and `host`.
  if (a[0] !== b[0]) return long.length >= 6;
  if (short.length >= 4 || (backed && long.length >= 3)) return true;
  return short.length === 3 && long.length === 4 && a.at(-1) === b.at(-1);
}

/** An edit adds, drops or changes a letter, or swaps two neighbours. */
function withinEdits(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const skipping = (x: number, y: number): boolean => withinEdits(a.slice(same + x), b.slice(same + y), edits - 1);
  const swapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  return skipping(1, 1) || skipping(1, 0) || skipping(0, 1) || (swapped && skipping(2, 2));
}
