import { readFileSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';

const DEFINITION_FILE = /\.(?:ya?ml|json)$/i;
/** Code, prose, and copies that an editor or a person has set aside. */
const BYSTANDER =
  /(?:\.(?:[cm]?[jt]sx?|map|mdx?|rst|html?|bak|backup|old|orig|rej|sw.|tmp|example|sample|dist|disabled|off)|[~#])$/i;
/** A definition file whose content cannot be looked at. */
const PACKED = /\.(?:ya?ml|json)\.(?:gz|br|bz2|xz|zst|zip|enc|gpg|age)$/i;
const RULE = /\b(?:propert(?:y|ies)|exclusion[-_]?policy|hide|read[-_]?only|links|routes|extends)\b/i;
/** A word that is used as a key or a name, and not in a sentence. */
const KEY = /(?<![\w$])[\w$]+(?=["'\]>]|\.\w|[ \t]*[:={])/g;
const LARGEST_DEFINITION_FILE = 2 ** 20;

/** The files at a path. `strays` are in a folder, and have no extension of a definition file. */
export interface Found {
  readonly files: string[];
  readonly strays: string[];
}

export function filesAt(path: string): Found {
  const seen = new Set<string>();
  const found: Found = { files: [], strays: [] };
  const visit = (name: string): void => {
    const wanted = name === path || DEFINITION_FILE.test(name);
    // A dead link with no extension may well have led to a folder.
    const stats = statSync(name, {
      throwIfNoEntry: wanted || (extname(name) === '' && !basename(name).startsWith('.')),
    });
    if (stats?.isDirectory()) {
      if (isNew(name, seen)) for (const entry of readdirSync(name)) visit(join(name, entry));
    } else if (wanted) found.files.push(name);
    else if (stats?.isFile() && stats.size <= LARGEST_DEFINITION_FILE && !BYSTANDER.test(name)) found.strays.push(name);
  };
  visit(path);
  found.files.sort();
  return found;
}

/** Links can lead to one file twice, or round in a circle. */
export function isNew(path: string, seen: Set<string>): boolean {
  return seen.size < seen.add(realpathSync(path)).size;
}

/** Whether a file reads like a definition of one of these classes, or of a shape, in whatever notation. */
export function looksLikeDefinition(path: string, classes: readonly string[]): boolean {
  if (PACKED.test(path)) return true;
  // Without its zero bytes, UTF-16 is legible enough.
  const text = contentOf(path).replaceAll('\0', '');
  if (!RULE.test(text)) return false;
  const keys = new Set(text.match(KEY));
  return /\bshape["']?\s*[:=]\s*true/.test(text) || classes.some((name) => keys.has(name));
}

function contentOf(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    // A key or another secret beside the definitions may well be closed to this process.
    return '';
  }
}
