import { buildSync } from 'esbuild';
import { gzipSync } from 'node:zlib';

const PROGRAM = `
  import { define, HalSerializer } from 'represent-hal';
  class Order { id = 7; }
  define(Order, { links: [{ rel: 'self', href: '/orders/{id}' }] });
  console.log(new HalSerializer().serialize(new Order()));`;

/** The size in bytes of a browser's bundle of a program that writes JSON, made from `dist/`. */
export function browserBundle(): { minified: number; gzipped: number } {
  const options = { bundle: true, minify: true, write: false, format: 'esm', tsconfigRaw: {} } as const;
  const [{ contents }] = buildSync({ ...options, stdin: { contents: PROGRAM, resolveDir: '.' } }).outputFiles;
  return { minified: contents.length, gzipped: gzipSync(contents).length };
}
