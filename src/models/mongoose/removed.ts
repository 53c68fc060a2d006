import { isPlainObject, memberAt, type Members } from '../../data/members.js';
import type { Class } from '../../metadata/value-type.js';

const known = new WeakMap<Class, ReadonlySet<string>>();

/**
 * The paths within nested objects that a model's own `toJSON` takes out, such as `local.password`. It is tried on two
 * made-up documents, as it is for whole columns.
 * @param leaves The dotted paths, each with the name of its type.
 */
export function removedPaths(model: Class, leaves: () => [string, string][]): ReadonlySet<string> {
  if (!known.has(model)) {
    // `toJSON` may hand the document to a serializer, which would ask again.
    known.set(model, new Set());
    const paths = leaves();
    const rows = paths.length > 0 ? [0, 1].flatMap((variant) => tryJson(model, paths, variant)) : [];
    const names = rows.length > 0 ? paths.map(([name]) => name) : [];
    known.set(model, new Set(names.filter((name) => rows.every((json) => lacks(json, name.split('.'))))));
  }
  return known.get(model) as ReadonlySet<string>;
}

function tryJson(model: Class, leaves: readonly [string, string][], variant: number): Members[] {
  const samples: Members = { Boolean: variant === 0, Number: variant, Date: new Date(variant * 4e12), Array: [] };
  try {
    const document = new (model as unknown as new () => { _doc: Members; toJSON(): Members })();
    for (const [name, instance] of leaves) {
      const steps = name.split('.');
      const holder = steps.slice(0, -1).reduce((outer, step) => (outer[step] ??= {}) as Members, document._doc);
      holder[steps.at(-1) as string] = samples[instance] ?? String(variant).repeat(24);
    }
    return [document.toJSON()];
  } catch {
    // It wants real values.
    return [];
  }
}

/** A whole column that is missing is not judged here, since a definition may show it again. */
function lacks(json: unknown, [column, ...steps]: readonly string[]): boolean {
  const nested = memberAt(json, [column as string]);
  return isPlainObject(nested) && memberAt(nested, steps) === undefined;
}
