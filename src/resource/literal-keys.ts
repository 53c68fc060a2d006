/** Keys of untyped XML that look like an attribute (`@id`) or like text (`#text`), but were the names of elements. */
const literal = /* @__PURE__ */ new WeakMap<object, Set<string>>();

export function keepLiteral(holder: object, key: string): void {
  literal.set(holder, (literal.get(holder) ?? new Set<string>()).add(key));
}

export function isLiteral(holder: object, key: string): boolean {
  return literal.get(holder)?.has(key) ?? false;
}

/** Whether a key of untyped XML stands for an attribute. */
export function isAttribute(holder: object, key: string): boolean {
  return key.startsWith('@') && !isLiteral(holder, key);
}

export function shareLiterals(original: object, copy: object): void {
  const keys = literal.get(original);
  if (keys) literal.set(copy, keys);
}
