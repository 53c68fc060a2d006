/** One of the properties among which a list is divided, in order. */
export interface Taker {
  /** It takes any number of items, and otherwise at most one. */
  readonly many: boolean;
  /** For each item, whether it could be this property's. */
  readonly fits: readonly boolean[];
  /** How many it has in the object that is being updated. */
  readonly before: number | undefined;
}

/** How many items each taker gets: as many as before, or else in the only way there is. Undefined if that is open. */
export function onlySplit(takers: readonly Taker[], length: number): readonly number[] | undefined {
  let end = 0;
  const stays = takers.every(
    ({ fits, before }) => before !== undefined && fits.slice(end, (end += before)).every(Boolean),
  );
  if (stays && end === length) return takers.map(({ before }) => before as number);
  // A single value that is null leaves no trace, so it is taken to be there unless that cannot be.
  return uniqueSplit(takers, length, true) ?? uniqueSplit(takers, length, false);
}

/** @param filled Each taker of one item has one, if any fits it. */
function uniqueSplit(takers: readonly Taker[], length: number, filled: boolean): number[] | undefined {
  // ways[t][i] counts, up to 2, the ways in which the takers from t on can take the items from i on.
  const ways = Array.from({ length: takers.length + 1 }, () => new Uint8Array(length + 1));
  const at = (taker: number, item: number): number => ways[taker]?.[item] ?? 0;
  const taking = ({ many, fits }: Taker, taker: number, item: number): number =>
    fits[item] ? at(many ? taker : taker + 1, item + 1) : 0;
  (ways[takers.length] as Uint8Array)[length] = 1;
  for (const [index, taker] of [...takers.entries()].reverse()) {
    const mayPass = taker.many || !filled || !taker.fits.includes(true);
    for (let item = length; item >= 0; item--) {
      const passing = mayPass ? at(index + 1, item) : 0;
      (ways[index] as Uint8Array)[item] = Math.min(2, passing + taking(taker, index, item));
    }
  }
  if (at(0, 0) !== 1) return undefined;
  let item = 0;
  return takers.map((taker, index) => {
    const start = item;
    while (taking(taker, index, item) > 0 && (taker.many || item === start)) item++;
    return item - start;
  });
}
