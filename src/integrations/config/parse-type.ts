import { DefinitionError } from '../../errors/errors.js';
import { SCALAR_TYPES, enumOf, listOf, mapOf, setOf, type Target, type ValueType } from '../../metadata/value-type.js';
import { dateOf } from '../../values/dates/date-of.js';

/** What the names in a file stand for. */
export interface Names {
  readonly targets: ReadonlyMap<string, Target>;
  readonly handlers: readonly string[];
}

const GENERICS = 'array<T>, array<K, V>, set<T>, enum<a, b>, dateOf<format, zone>';

/** Reads a type such as `array<string, array<Item>>`. Throws a `DefinitionError` with the rest of a sentence. */
export function parseType(source: string, names: Names): ValueType {
  const text = source.trim();
  const [, generic, inner = ''] = /^(\w+)\s*<(.*)>$/s.exec(text) ?? [];
  if (generic === undefined) return named(text, names);
  const parts = split(inner);
  if (generic === 'enum' && parts.every((part) => part !== '')) return enumOf(parts.map(literal));
  if (generic === 'dateOf') {
    const [format, zone, ...accepts] = parts.map((part) => String(literal(part)));
    return dateOf({ format: format || undefined, zone: zone || undefined, accepts });
  }
  const [first, second, ...more] =
    generic === 'array' || generic === 'set' ? parts.map((part) => parseType(part, names)) : [];
  if (first && !second) return generic === 'set' ? setOf(first) : listOf(first);
  if (first && second && generic === 'array' && more.length === 0) return mapOf(first, second);
  throw new DefinitionError(`has '${text}', which is none of: ${GENERICS}`);
}

function named(name: string, { targets, handlers }: Names): ValueType {
  const builtIn: readonly string[] = [...SCALAR_TYPES, ...handlers];
  if (builtIn.includes(name)) return name;
  const target = targets.get(name);
  if (target) return () => target;
  const known = [...builtIn, ...targets.keys(), GENERICS].join(', ');
  throw new DefinitionError(`has '${name}', which is no type. Known types: ${known}`);
}

/** Splits at the commas that are in no brackets or quotes. */
function split(text: string): string[] {
  const parts: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(/'[^']*'|"[^"]*"|[<>,]/g)) {
    if (token === '<') depth++;
    else if (token === '>') depth--;
    else if (token === ',' && depth === 0) {
      parts.push(text.slice(start, index).trim());
      start = index + 1;
    }
  }
  return [...parts, text.slice(start).trim()];
}

function literal(text: string): string | number {
  if (/^(['"]).*\1$/s.test(text)) return text.slice(1, -1);
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}
