import { isRecord } from '../data/members.js';
import { pathTo } from '../errors/path.js';
import { findRoute } from '../links/routes.js';
import { checkDefinition, linkRule } from '../metadata/check.js';
import { withFunctions } from '../metadata/code/roles.js';
import type { HookName } from '../metadata/definition.js';
import type { LinkDefinition } from '../metadata/link-definition.js';
import { excludesAll } from '../metadata/merge.js';
import { lineage } from '../metadata/prototypes.js';
import { definitionOf, displayName, partsOf } from '../metadata/registry.js';
import { impliedByRoutes } from '../metadata/routes/declared-routes.js';
import type { Report } from '../metadata/rules.js';
import type { Target } from '../metadata/value-type.js';
import type { Model } from '../models/model.js';
import { habitsOf } from '../models/sample.js';
import { callMethod, hasMethod } from './access.js';
import { asClientSees } from './client-side.js';
import { planDiscriminator, withOuterDiscriminators } from './discriminator-plan.js';
import { Draft, type PlanSettings } from './draft.js';
import { bagMistakes } from './guards/value-bag.js';
import { byRel, planLink } from './link-plan.js';
import { planMembers } from './members.js';
import { forLinks, withAliasRules, withColumns, withKeys } from './model-plan.js';
import type { Getter, LinkPlan, Plan, PropertyPlan, Scope } from './plan.js';

/** Resolves a definition for one scope. Throws one `DefinitionError` with every mistake in it. */
export function makePlan(target: Target, scope: Scope, settings: PlanSettings): Plan {
  const model = typeof target === 'function' ? scope.modelOf(target.prototype as object) : undefined;
  const compiled = withFunctions(definitionOf(target) ?? {}, displayName(target), settings.functions);
  const given = withOuterDiscriminators(target, compiled, settings);
  const declared = model ? withAliasRules(given, model) : given;
  const draft = new Draft(
    target,
    displayName(target),
    settings.clientSide ? asClientSees(declared) : declared,
    scope,
    settings,
  );
  const handlerNames = settings.handlers.flatMap(({ name }) => name ?? []);
  for (const part of partsOf(target)) checkDefinition(part, reporter(draft), handlerNames);

  const { name, definition } = draft;
  const discriminator = draft.attempt(`The discriminator of ${name}`, () => planDiscriminator(draft));
  const plan: Plan = {
    target,
    name,
    definition,
    scope,
    open: !excludesAll(definition),
    ...planMembers(draft, discriminator),
    ...planLinks(draft, model),
    discriminator,
    hooks: {
      preSerialize: planHooks(draft, 'preSerialize'),
      postSerialize: planHooks(draft, 'postSerialize'),
      postDeserialize: planHooks(draft, 'postDeserialize'),
    },
    xml: definition.xml,
    model: undefined,
    memo: undefined,
  };
  if (!model && draft.mistakes.length === 0) draft.mistakes.push(...bagMistakes(plan));
  draft.finish();
  return model ? planModel(draft, plan, model) : plan;
}

function planModel(draft: Draft, output: Plan, model: Model): Plan {
  const habits = habitsOf(model);
  const columns = withColumns(output, model, habits);
  const closed = draft.with(draft.settings.clientSide ? asClientSees(columns) : columns);
  const members = planMembers(closed, output.discriminator);
  closed.finish();
  const keyed = new Map(members.properties.map((property) => [property.key, withKeys(property, model)]));
  const property = (key: string): PropertyPlan => keyed.get(key) ?? members.property(key);
  return {
    ...output,
    definition: closed.definition,
    open: false,
    gathered: true,
    property,
    properties: [...keyed.values()],
    state: members.state.map(({ key }) => property(key)),
    embeds: members.embeds.map(({ key }) => property(key)),
    model: { ...model, output, removed: habits.removed },
  };
}

function reporter(draft: Draft): Report {
  return (steps, predicate) => {
    const place = steps.length === 0 ? 'The definition' : steps.reduce(pathTo, '');
    draft.mistakes.push(`${draft.name}: ${place} ${predicate}.`);
  };
}

function planLinks(draft: Draft, model: Model | undefined): Pick<Plan, 'rels' | 'providers' | 'planLink'> {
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
  const [forTemplate, forOf] = [false, true].map((whole) => {
    return model ? draft.with(forLinks(definition, model, scope, whole)) : draft;
  }) as [Draft, Draft];
  const planOne = (link: LinkDefinition, isDeclared: boolean): LinkPlan =>
    planLink(link.of === undefined ? forTemplate : forOf, routes, link, isDeclared);
  const links = (settings.clientSide ? all.filter(isKnown) : all).flatMap((link) => {
    return draft.attempt(`Link '${link.rel}' on ${name}`, () => planOne(link, true)) ?? [];
  });
  return {
    rels: byRel(links.filter((link) => scope.includes(link.definition))),
    providers: settings.clientSide ? [] : (definition.links ?? []).filter((link) => typeof link === 'function'),
    planLink: (link) => {
      linkRule(link, ['provided link'], reporter(draft));
      const planned = draft.attempt(`Link '${link?.rel}' on ${name}`, () => planOne(link, false));
      draft.finish();
      return scope.includes(link) ? planned : undefined;
    },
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
