import { isPlainObject, type Members } from '../../data/members.js';
import { Fault } from '../../errors/fault.js';
import { hrefFrom, Name, type HrefValues } from '../../formats/writer.js';
import { isAbsolute, withBase, withoutOrigin } from '../../links/base-url.js';
import { kindOf } from '../../metadata/scalars.js';
import type { Target } from '../../metadata/value-type.js';
import type { LinkPlan, Plan, Scope } from '../../plan/plan.js';
import { isResource } from '../../resource/resource.js';
import { isCollection } from '../collection.js';
import { isThenable } from '../kinds.js';
import { whenAll, type Eventually } from '../promises/eventually.js';
import type { Settings } from '../settings.js';
import { plainParts, readInputs } from './link-inputs.js';
import { makeHref } from './make-href.js';
import { relsOf } from './provided-links.js';

/** A link of one object. Its href comes in pieces, so that the constant ones are encoded only once. */
export interface ResolvedLink {
  readonly parts: readonly Name[];
  readonly values: HrefValues;
  readonly attributes: readonly (readonly [Name, unknown])[] | undefined;
}

type MaybeLink = Eventually<ResolvedLink | undefined>;
type MaybeHref = Eventually<string | undefined>;

/** The parts of an href that is all one value. */
export const NO_PARTS: readonly Name[] = [/* @__PURE__ */ new Name('', true), /* @__PURE__ */ new Name('', true)];
const TEMPLATED = /* @__PURE__ */ new Name('templated', true);

/** Resolves the links of one rel. Each that the object does not have is undefined. */
export function resolveLinks(
  settings: Settings,
  links: readonly LinkPlan[],
  object: object,
  plan: Plan,
): Eventually<(ResolvedLink | undefined)[]> {
  const resolved = links.map((link) => {
    const one = resolveLink(settings, link, object, plan);
    // If a later link throws, nobody would be left to handle a failure of this one.
    if (one instanceof Promise) one.catch(() => undefined);
    return one;
  });
  return whenAll(resolved, (all) => all);
}

function resolveLink(settings: Settings, link: LinkPlan, object: object, plan: Plan): MaybeLink {
  const values = readInputs(link, object, settings.context);
  if (values === undefined) return undefined;
  const parts = plainParts(link, values, settings.base);
  if (parts) return withAttributes(settings, link, object, parts, values as HrefValues);
  return resolveInFull(settings, link, object, plan, values);
}

/** Resolves any link from the values of its inputs. */
export function resolveInFull(
  settings: Settings,
  link: LinkPlan,
  object: object,
  plan: Plan,
  values: unknown[],
): MaybeLink {
  if (values.some(isThenable))
    return Promise.all(values).then((all) => resolveInFull(settings, link, object, plan, all));
  if (link.inputs.some(({ needed }, index) => needed && (values[index] ?? null) === null)) return undefined;
  const href =
    link.href.kind === 'of'
      ? hrefOfOther(settings, link, values[0], link.href.type, plan.scope)
      : makeHref(settings, link, object, plan, values);
  if (href instanceof Promise) return href.then((found) => withHref(settings, link, object, found));
  return withHref(settings, link, object, href);
}

function withHref(settings: Settings, link: LinkPlan, object: object, found: string | undefined): MaybeLink {
  const href = found === undefined ? undefined : placed(link, found);
  return href === undefined ? undefined : withAttributes(settings, link, object, NO_PARTS, [href]);
}

/** The href of the self link that a plan gives an object. */
export function selfHrefBy(settings: Settings, object: object, plan: Plan): MaybeHref {
  if (plan.definition.hide) return undefined;
  return whenAll([relsOf(object, plan, settings.context)], ([rels]) => {
    const links = rels?.find(({ name }) => name.text === 'self')?.links ?? [];
    return whenAll([resolveLinks(settings, links, object, plan)], ([all]) => {
      const self = all?.find((link) => link !== undefined);
      return self && hrefFrom(self.parts, self.values);
    });
  });
}

/** The href of the self link of any value, or undefined if it has none. */
export function selfHrefOf(settings: Settings, value: unknown, type: Target | undefined, scope: Scope): MaybeHref {
  if (typeof value !== 'object' || value === null) return undefined;
  if (isResource(value)) return readyHref(settings, value.href);
  if (isCollection(value)) return readyHref(settings, value.links.self);
  const plan = type ? scope.planAs(type, value) : scope.planFor(Object.getPrototypeOf(value) ?? Object.prototype);
  return plan ? selfHrefBy(settings, value, plan) : readyHref(settings, (value as { _links?: Members })._links?.self);
}

function readyHref({ base }: Settings, self: unknown): string | undefined {
  const [link] = [self].flat();
  const href = isPlainObject(link) ? link.href : link;
  return typeof href === 'string' ? withBase(href, base) : undefined;
}

function hrefOfOther(
  settings: Settings,
  { rel }: LinkPlan,
  other: unknown,
  type: Target | undefined,
  scope: Scope,
): MaybeHref {
  const isLinkable = isResource(other) || type || scope.planFor(Object.getPrototypeOf(other) ?? Object.prototype);
  if (isLinkable) return selfHrefOf(settings, other, type, scope);
  throw new Fault('invalid_link', `has a link '${rel.text}' of ${kindOf(other)} that has no definition`);
}

function placed({ definition: { absolute, rel } }: LinkPlan, href: string): string | undefined {
  if (absolute === false) {
    const path = withoutOrigin(href);
    // With its origin gone, a path that starts with two slashes would name a host.
    return path.startsWith('//') ? undefined : path;
  }
  if (!absolute || isAbsolute(href)) return href;
  throw new Fault('missing_base_url', `has a link '${rel}' that must be absolute. Give a 'baseUrl' with an origin`);
}

/** Completes a link whose href is known. */
export function withAttributes(
  { context }: Settings,
  link: LinkPlan,
  object: object,
  parts: readonly Name[],
  values: HrefValues,
): Eventually<ResolvedLink> {
  const isTemplate = link.definition.templated && (link.plain?.isTemplate ?? hrefFrom(parts, values).includes('{'));
  if (link.attributes.length === 0 && !isTemplate) return { parts, values, attributes: undefined };
  return whenAll(
    link.attributes.map(({ get }) => get(object, context)),
    (found) => {
      const attributes: [Name, unknown][] = isTemplate ? [[TEMPLATED, true]] : [];
      link.attributes.forEach(
        ({ name }, index) => (found[index] ?? null) === null || attributes.push([name, found[index]]),
      );
      return { parts, values, attributes: attributes.length > 0 ? attributes : undefined };
    },
  );
}
