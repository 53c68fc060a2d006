/** Random and not counted: after a restart, an old revision must not match another row that got the same id. */
export function newRevision(): string {
  return Array.from(randomWords(3), (word) => word.toString(36)).join('');
}

/** A UUID of version 4. */
export function newUuid(): string {
  const digits = Array.from(randomWords(4), (word) => word.toString(16).padStart(8, '0')).join('');
  return digits.replace(
    /(.{8})(.{4}).(.{3})(.)(.{3})(.{12})/,
    (_, a: string, b: string, c: string, variant: string, d: string, e: string) =>
      `${a}-${b}-4${c}-${'89ab'.charAt(parseInt(variant, 16) % 4)}${d}-${e}`,
  );
}

function randomWords(count: number): Uint32Array {
  try {
    return crypto.getRandomValues(new Uint32Array(count));
  } catch {
    // Cloudflare Workers forbid Web Crypto while a module loads, which is when a store gets its first rows.
    return Uint32Array.from({ length: count }, () => Math.random() * 2 ** 32);
  }
}
