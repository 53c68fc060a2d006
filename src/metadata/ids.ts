/** The properties that identify a row: one, or the parts of a composite id. */
export function idKeysOf(definition: { readonly id?: string | readonly string[] } | undefined): readonly string[] {
  return [definition?.id ?? 'id'].flat();
}

/** A composite id as one text: its parts, with commas between them. Undefined while a part is missing. */
export function joinId(parts: readonly unknown[]): string | undefined {
  if (parts.some((part) => part === undefined || part === null)) return undefined;
  const texts = parts.map((part) => String(part instanceof Date ? part.toJSON() : part));
  return texts.map((text) => text.replace(/[%,]/g, encodeURIComponent)).join(',');
}

export function splitId(id: string): string[] {
  return id.split(',').map((part) => part.replace(/%25|%2C/g, decodeURIComponent));
}
