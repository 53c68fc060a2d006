import { isRecord, own } from '../../data/members.js';
import { ValidationError } from '../../errors/errors.js';
import type { Plan, Scope } from '../../plan/plan.js';
import type { HydrateSettings } from '../options.js';
import { asList, type Source } from '../source.js';
import { relIn } from './members.js';

/** Where a collection has its items. If that is not clear, the document itself is given, and is found to be no list. */
export function itemsIn(
  source: Source,
  plan: Plan | undefined,
  scope: Scope,
  { rel, curies }: HydrateSettings,
): unknown {
  const { body } = source;
  const name = rel ?? plan?.definition.rel ?? 'items';
  const embeds = source.embeds;
  const rels = isRecord(embeds) ? Object.keys(embeds) : [];
  const key = relIn(embeds, name, source, curies) ?? (rel === undefined && rels.length === 1 ? rels[0] : undefined);
  if (key !== undefined) return asList(own(embeds, key) ?? []);
  if (Object.hasOwn(body, name)) return body[name];
  // Many servers leave `_embedded` out of an empty page.
  const empty = rels.length === 0 || rel !== undefined;
  if (empty && (Object.hasOwn(body, '_links') || embeds !== undefined)) return [];
  if (rels.length > 1)
    throw new ValidationError([
      {
        path: '',
        code: 'invalid_type',
        message: `The collection has no rel '${name}'. Pass 'rel', which is one of: ${rels.join(', ')}.`,
      },
    ]);
  return scope.hal && source.traits.loneItems ? [] : body;
}
