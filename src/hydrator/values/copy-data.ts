export const NOT_DATA: unique symbol = Symbol('not data');

/** A deep copy of parsed JSON, or `NOT_DATA` for a value that has any other kind of object in it. */
export function copyData(value: unknown): unknown {
  if (Array.isArray(value)) {
    const items: unknown[] = value.slice();
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (typeof item === 'object' && item !== null && (items[index] = copyData(item)) === NOT_DATA) return NOT_DATA;
    }
    return items;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return NOT_DATA;
  // A spread makes `__proto__` an ordinary key, so assigning to it below changes no prototype.
  const copy: Record<string, unknown> = { ...(value as object) };
  for (const key in copy) {
    const member = copy[key];
    if (typeof member !== 'object' || member === null || !Object.prototype.hasOwnProperty.call(copy, key)) continue;
    if ((copy[key] = copyData(member)) === NOT_DATA) return NOT_DATA;
  }
  return copy;
}
