import { isRecord } from '../../data/members.js';
import type { Target } from '../../metadata/value-type.js';
import type { Plan } from '../../plan/plan.js';
import type { Selection } from '../../plan/selection.js';
import type { Load, Store } from '../../store/store.js';
import type { Endpoint } from '../setup/endpoint.js';
import { relationsIn } from './fields.js';

interface Descent {
  readonly store: Store;
  readonly ancestors: readonly Target[];
  /** The levels that a `maxDepth` still lets be written in full. */
  readonly depth: number;
}

/** The relations that a response needs: those it shows, those its links are made of, and those the route names. */
export function loadFor(
  endpoint: Endpoint,
  plan: Plan,
  store: Store,
  selection: Selection | undefined,
  maxDepth = Infinity,
): Load {
  return merged(below(plan, selection, { store, ancestors: [], depth: maxDepth }), loadOf(endpoint.load ?? []));
}

/** The relations on these dotted paths. */
export function loadOf(paths: readonly string[]): Load {
  const loads = paths.map((path) => path.split('.').reduceRight<Load>((inner, key) => ({ [key]: inner }), {}));
  return loads.reduce(merged, {});
}

function below(plan: Plan, selection: Selection | undefined, { store, ancestors, depth }: Descent): Load {
  // Classes that embed each other have no end of their own, so without a `maxDepth` the first repeat is the last level.
  const last = depth === Infinity ? ancestors.includes(plan.target) : depth < 0;
  const linked = linkedKeys(plan);
  const load: Record<string, Load> = {};
  for (const { property: key, target } of relationsIn(store, plan)) {
    const { shown, embedded, name, definition, scope } = plan.property(key);
    const choice = definition.inline ? selection : embedded ? selection?.embed(name.text) : selection?.state(name.text);
    if (!last && shown && choice !== false) {
      const left = Math.min(depth, definition.maxDepth ?? Infinity) - 1;
      load[key] = below(scope.plan(target), choice, { store, ancestors: [...ancestors, plan.target], depth: left });
    } else if (linked.has(key)) load[key] = {};
  }
  return load;
}

/** The properties that links name: by `of`, or as the parameters of a declared route. */
function linkedKeys({ definition }: Plan): Set<unknown> {
  const links = (definition.links ?? []).flatMap((link) => (isRecord(link) ? link.of : []));
  const params = (definition.routes ?? []).flatMap((route) => {
    if (!('crud' in route) && route.collection) return [];
    const names = ('crud' in route ? route.crud : route.pattern).match(/(?<=:)\w+/g) ?? [];
    return names.map((name) => route.params?.[name] ?? name);
  });
  return new Set([...links, ...params]);
}

function merged(a: Load, b: Load): Load {
  return { ...a, ...Object.fromEntries(Object.entries(b).map(([key, inner]) => [key, merged(a[key] ?? {}, inner)])) };
}
