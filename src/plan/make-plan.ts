import { DefinitionError } from '../errors/errors.js';
import { pathTo } from '../errors/path.js';
import { Name } from '../formats/writer.js';
import { findRoute } from '../links/routes.js';
import { checkDefinition, isThunk, linkRule } from '../metadata/check.js';
import type { Definition, HookName } from '../metadata/definition.js';
import type { LinkDefinition } from '../metadata/link-definition.js';
import { excludesAll } from '../metadata/merge.js';
import { definitionOf, displayName, lineage, ownDefinitions } from '../metadata/registry.js';
import { impliedByRoutes } from '../metadata/route-definition.js';
import { isRecord, type Report } from '../metadata/rules.js';
import type { Target } from '../metadata/value-type.js';
import { callMethod, hasMethod } from './access.js';
import { asClientSees } from './client-side.js';
import { Draft, type PlanSettings } from './draft.js';
import { byRel, planLink } from './link-plan.js';
import { planMembers } from './members.js';
import type { DiscriminatorPlan, Getter, Plan, Scope } from './plan.js';
import { isReserved } from './property-plan.js';
import { targetOf } from './type-plan.js';

/** Resolves a definition for one scope. Throws one `DefinitionError` with every mistake in it. */
export function makePlan(target: Target, scope: Scope, settings: PlanSettings): Plan {
  const declared = withOuterDiscriminators(target, definitionOf(target) ?? {});
  const draft = new Draft(
    target,
    displayName(target),
    settings.clientSide ? asClientSees(declared) : declared,
    scope,
    settings,
  );
  const handlerNames = settings.handlers.flatMap(({ name }) => name ?? []);
  for (const part of lineage(target).flatMap(ownDefinitions)) checkDefinition(part, reporter(draft), handlerNames);

  const { name, definition } = draft;
  const discriminator = draft.attempt(`The discriminator of ${name}`, () => planDiscriminator(draft));
  const plan: Plan = {
    target,
    name,
    definition,
    scope,
    open: !excludesAll(definition),
    ...planMembers(draft, discriminator),
    layout: [],
    ...planLinks(draft),
    discriminator,
    hooks: {
      preSerialize: planHooks(draft, 'preSerialize'),
      postSerialize: planHooks(draft, 'postSerialize'),
      postDeserialize: planHooks(draft, 'postDeserialize'),
    },
    xml: definition.xml,
  };
  draft.finish();
  return plan;
}

/** A class whose own subtypes are told apart by another member still has to say what it is among its base's. */
function withOuterDiscriminators(target: Target, definition: Definition): Definition {
  if (!definition.discriminator) return definition;
  const ancestors = lineage(target).reverse();
  const properties = { ...definition.properties };
  const seen = new Set([definition.discriminator.field]);
  for (const ancestor of ancestors) {
    const outer = definitionOf(ancestor)?.discriminator;
    if (!outer || seen.has(outer.field)) continue;
    seen.add(outer.field);
    const entries = Object.entries(outer.map ?? {}).filter(([, thunk]) => isThunk(thunk));
    const value = ancestors.flatMap((one) => entries.filter(([, thunk]) => thunk() === one))[0]?.[0];
    if (value !== undefined) properties[outer.field] = { name: outer.field, show: true, getter: () => value };
  }
  return { ...definition, properties };
}

function reporter(draft: Draft): Report {
  return (steps, predicate) => {
    const place = steps.length === 0 ? 'The definition' : steps.reduce(pathTo, '');
    draft.mistakes.push(`${draft.name}: ${place} ${predicate}.`);
  };
}

function planLinks(draft: Draft): Pick<Plan, 'rels' | 'providers' | 'planLink'> {
  const { definition, name, scope, settings, target } = draft;
  if (!settings.hal) return { rels: [], providers: [], planLink: () => undefined };
  const implied = lineage(target)
    .reverse()
    .flatMap((one) => draft.attempt(name, () => impliedByRoutes(definitionOf(one) ?? {}, displayName(one))) ?? []);
  const routes = [settings.routes ?? {}, ...implied.map((one) => one.routes)];
  const declared = (definition.links ?? []).filter((link): link is LinkDefinition => isRecord(link));
  const impliedLinks = implied.find((one) => one.links.length > 0)?.links ?? [];
  const all = [...impliedLinks.filter((link) => !declared.some(({ rel }) => rel === link.rel)), ...declared];
  // A client needs no link but the self link, and may not know the server's routes.
  const isKnown = ({ rel, route }: LinkDefinition): boolean =>
    rel === 'self' && (!route || findRoute(routes, route) !== undefined);
  const links = (settings.clientSide ? all.filter(isKnown) : all).flatMap((link) => {
    return draft.attempt(`Link '${link.rel}' on ${name}`, () => planLink(draft, routes, link, true)) ?? [];
  });
  return {
    rels: byRel(links.filter((link) => scope.includes(link.definition))),
    providers: settings.clientSide ? [] : (definition.links ?? []).filter((link) => typeof link === 'function'),
    planLink: (link) => {
      linkRule(link, ['provided link'], reporter(draft));
      const planned = draft.attempt(`Link '${link?.rel}' on ${name}`, () => planLink(draft, routes, link, false));
      draft.finish();
      return scope.includes(link) ? planned : undefined;
    },
  };
}

function planDiscriminator({ definition, target }: Draft): DiscriminatorPlan | undefined {
  if (!definition.discriminator) return undefined;
  const { field, map, fallback } = definition.discriminator;
  if (isReserved(field)) throw new DefinitionError(`has the name '${field}', which is reserved.`);
  const all = Object.entries(map).map(([value, thunk]) => [value, targetOf(thunk)] as const);
  const fits = (other: Target): boolean => typeof target !== 'function' || lineage(other).includes(target);
  const fallbackTarget = fallback && targetOf(fallback);
  const ancestors = lineage(target).reverse();
  // A fallback keeps the value it was read with, so it does not take on that of its base class.
  const candidates = target === fallbackTarget ? [target] : ancestors;
  const value = candidates.flatMap((one) => all.filter(([, subtype]) => subtype === one))[0]?.[0];
  return {
    name: new Name(field, true),
    value,
    written: value,
    subtypes: new Map(all.filter(([, subtype]) => fits(subtype))),
    fallback: fallbackTarget && fits(fallbackTarget) ? fallbackTarget : undefined,
  };
}

function planHooks(draft: Draft, name: HookName): Getter[] {
  return [draft.definition.hooks?.[name] ?? []].flat().map((hook): Getter => {
    if (typeof hook !== 'string') return hook;
    if (!hasMethod(draft.target, hook))
      draft.mistakes.push(`${draft.name} has no method '${hook}' for its ${name} hook.`);
    // A plain row that stands in for the class has no methods.
    return (object, context) => (hook in object ? callMethod(object, hook, context) : undefined);
  });
}
