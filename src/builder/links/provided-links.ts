import type { LinkDefinition } from '../../metadata/link-definition.js';
import { byRel } from '../../plan/link-plan.js';
import type { LinkInput, LinkPlan, Plan, RelPlan } from '../../plan/plan.js';
import { whenAll, type Eventually } from '../promises/eventually.js';

/** A rel may be made of data. */
const MOST_RELS = 64;
const finished = /* @__PURE__ */ new WeakMap<Plan, Map<string, LinkPlan | undefined>>();

/** The declared rels together with those that providers give for this object. */
export function relsOf(object: object, plan: Plan, context: unknown): Eventually<readonly RelPlan[]> {
  if (plan.providers.length === 0) return plan.rels;
  const provided = plan.providers.map((provider) => provider(object, context));
  return whenAll(provided, (lists) => {
    const links: LinkPlan[] = [];
    for (const rel of plan.rels) links.push(...rel.links);
    for (const list of lists) {
      for (const link of (Array.isArray(list) ? list : [list]) as (LinkDefinition | undefined)[]) {
        const planned = link && planProvided(plan, link);
        if (planned) links.push(planned);
      }
    }
    return byRel(links);
  });
}

/** Most provided links are a rel and a finished URL. Those of one rel differ only in that, so one is checked for all. */
function planProvided(plan: Plan, link: LinkDefinition): LinkPlan | undefined {
  const { rel, href } = link;
  if (typeof href !== 'string' || href === '' || Object.keys(link).length !== 2) return plan.planLink(link);
  let known = finished.get(plan);
  if (known === undefined) finished.set(plan, (known = new Map()));
  const first = known.get(rel);
  if (first) return { ...first, inputs: [{ ...(first.inputs[0] as LinkInput), get: () => href }] };
  const planned = plan.planLink(link);
  if (known.size < MOST_RELS) known.set(rel, planned);
  return planned;
}
