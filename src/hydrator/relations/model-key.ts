import type { Plan, TypePlan } from '../../plan/plan.js';
import type { Site } from '../reading.js';
import { readValue } from '../values/read-value.js';

/** Reads the link to a related model as its key. A blank instance in its place would be stored as a new row. */
export function readKeyFromLink(plan: Plan, key: TypePlan, href: string | undefined, site: Site): unknown {
  const text = href === undefined ? undefined : keyIn(href, plan);
  if (text !== undefined) return readValue(key, text, site);
  return site.reading.fault('invalid_reference', `is a link to no ${plan.name} that is known here. Give its id`);
}

/** Only a self link whose one variable is the id says which row it is. It may come after any base URL. */
function keyIn(href: string, { rels, model }: Plan): string | undefined {
  const link = rels.find(({ name }) => name.text === 'self')?.links[0];
  const [input, ...others] = link?.inputs ?? [];
  if (!link?.plain || !input || others.length > 0 || link.definition.params || !model?.id) return undefined;
  if ((model.properties.get(input.name)?.aliasOf ?? input.name) !== model.id.key) return undefined;
  const { start, parts } = link.plain;
  const end = parts.at(-1)?.text ?? '';
  const at = href.lastIndexOf(start);
  const text = at < 0 || !href.endsWith(end) ? '' : href.slice(at + start.length, href.length - end.length);
  try {
    return /^[^/?#]+$/.test(text) ? decodeURIComponent(text) : undefined;
  } catch {
    return undefined;
  }
}
