import { isRecord } from '../../data/members.js';
import { DefinitionError } from '../../errors/errors.js';
import type { Plan, PropertyPlan } from '../../plan/plan.js';
import type { Selection } from '../../plan/selection.js';
import { isAttribute } from '../../resource/literal-keys.js';
import { impliedType } from '../fields/expected.js';
import type { Reading } from '../reading.js';
import { valueOf } from '../slots.js';
import type { Source } from '../source.js';
import { discriminatorsOf, nearestSubtypeIn, planOfObject } from '../subtypes.js';
import { choose, keyNamed, keyOf, relIn } from './members.js';
import { isMarkup } from './xml-values.js';

/** The members of an object in the input that a plan knows. */
export interface Claims {
  readonly state: Set<string>;
  /** Of embeds, and of links where those are read. */
  readonly rels: Set<string>;
  /** The keys that an attribute map takes. They are in `state` too. */
  attributes: readonly string[];
  /** An inline map takes whatever is left. */
  rest: boolean;
}

/** What finding claims needs of a reading. */
type Knowledge = Pick<Reading, 'slots'> & {
  readonly settings: Pick<Reading['settings'], 'context' | 'curies' | 'reference'>;
};

const RESERVED = new Set(['_links', '_embedded', '_templates']);

/** @param old The object that is being updated. It tells the subtypes that the input need not name again. */
export function claimsOf(
  root: Plan,
  source: Source,
  reading: Knowledge,
  selection: Selection | undefined,
  old?: object,
): Claims {
  const claims: Claims = { state: new Set(), rels: new Set(), attributes: [], rest: false };
  let takesAttributes = false;
  const visit = (declared: Plan, held: object | undefined, outer: readonly Plan[]): void => {
    if (outer.includes(declared))
      throw new DefinitionError(`${declared.name} is inline in itself, so it cannot be read.`);
    const own = held && planOfObject(declared, held);
    const plan = outer.length === 0 && declared === source.plan ? declared : nearestSubtypeIn(declared, source, own);
    for (const name of [declared, plan].flatMap(discriminatorsOf)) {
      const key = keyNamed(name, source);
      if (key !== undefined) claims.state.add(key);
    }
    const { all, ignored } = reading.slots(plan);
    for (const slot of [
      ...all,
      ...ignored.map((property) => ({
        property,
        key: property.key,
        type: property.type,
        inline: property.definition.inline,
      })),
    ]) {
      const { property } = slot;
      if (source.denied?.has(property) || choose(property, selection) === false) continue;
      takesAttributes ||= property.definition.xml?.attributeMap === true;
      if (!slot.inline) {
        claim(claims, property, source, reading);
        continue;
      }
      const value = held && own === plan ? valueOf(slot, held, reading.settings.context) : undefined;
      const type = slot.type ?? impliedType(property, value);
      if (type?.kind !== 'object') claims.rest = true;
      else visit(property.scope.plan(type.target), isRecord(value) ? value : undefined, [...outer, declared]);
    }
  };
  visit(root, old, []);
  if (takesAttributes && source.traits.attributes) {
    claims.attributes = unclaimed(claims, source).filter((key) => isAttribute(source.body, key));
    for (const key of claims.attributes) claims.state.add(key);
  }
  return claims;
}

export function claim(claims: Claims, property: PropertyPlan, source: Source, { settings }: Knowledge): void {
  const key = keyOf(property, source);
  if (key !== undefined) claims.state.add(key);
  for (const section of [property.embedded && source.embeds, settings.reference && source.links]) {
    const rel = relIn(section, property.name.text, source, settings.curies);
    if (rel !== undefined && rel !== 'self') claims.rels.add(rel);
  }
}

/** The keys of the state that no property takes. */
export function unclaimed({ state }: Claims, { body, traits }: Source): string[] {
  return Object.keys(body).filter(
    (key) =>
      !state.has(key) &&
      !RESERVED.has(key) &&
      body[key] !== undefined &&
      (!traits.attributes || !isMarkup(key, body[key])),
  );
}
