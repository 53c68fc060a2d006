import { Fault } from '../../errors/fault.js';
import { hrefFrom, Name, type HrefValues } from '../../formats/writer.js';
import { isAbsolute, withBase, withoutOrigin } from '../../links/base-url.js';
import type { LinkDefinition } from '../../metadata/link-definition.js';
import { kindOf } from '../../metadata/scalars.js';
import type { Target } from '../../metadata/value-type.js';
import { byRel, type LinkPlan } from '../../plan/link-plan.js';
import type { Plan, RelPlan, Scope } from '../../plan/plan.js';
import { isResource } from '../../resource/document.js';
import { isPlainObject, type Members } from '../../resource/members.js';
import { isCollection } from '../collection.js';
import { whenAll, type Eventually } from '../promises/eventually.js';
import type { Settings } from '../settings.js';
import { plainParts, readInputs } from './link-inputs.js';
import { makeHref } from './make-href.js';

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

/** The declared rels together with those that providers give for this object. */
export function relsOf({ context }: Settings, object: object, plan: Plan): Eventually<readonly RelPlan[]> {
  if (plan.providers.length === 0) return plan.rels;
  const provided = plan.providers.map((provider) => provider(object, context));
  return whenAll(provided, (lists) => {
    const links = (lists.flat() as (LinkDefinition | undefined)[]).flatMap(
      (link) => (link && plan.planLink(link)) || [],
    );
    return byRel([...plan.rels.flatMap((rel) => rel.links), ...links]);
  });
}

/** Undefined if the object does not have the link. */
export function resolveLink(settings: Settings, link: LinkPlan, object: object, plan: Plan): MaybeLink {
  const values = readInputs(link, object, settings.context);
  if (values === undefined) return undefined;
  const parts = plainParts(link, values, settings.base);
  if (parts) return { parts, values: values as HrefValues, attributes: undefined };
  return resolveInFull(settings, link, object, plan, values);
}

/** Resolves any link from the values of its inputs. */
export function resolveInFull(
  settings: Settings,
  link: LinkPlan,
  object: object,
  plan: Plan,
  inputs: unknown[],
): MaybeLink {
  return whenAll(inputs, (values) => {
    if (link.inputs.some(({ needed }, index) => needed && (values[index] ?? null) === null)) return undefined;
    const made =
      link.href.kind === 'of'
        ? hrefOfOther(settings, link, values[0], link.href.type, plan.scope)
        : makeHref(settings, link, object, plan, values);
    return whenAll([made], ([found]) => {
      const href = found === undefined ? undefined : placed(link, found);
      return href === undefined ? undefined : withAttributes(settings, link, object, href);
    });
  });
}

/** The href of the self link that a plan gives an object. */
export function selfHrefBy(settings: Settings, object: object, plan: Plan): MaybeHref {
  if (plan.definition.hide) return undefined;
  return whenAll([relsOf(settings, object, plan)], ([rels]) => {
    const links = rels?.find(({ name }) => name.text === 'self')?.links ?? [];
    return whenAll(
      links.map((link) => resolveLink(settings, link, object, plan)),
      (all) => {
        const self = all.find((link) => link !== undefined);
        return self && hrefFrom(self.parts, self.values);
      },
    );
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

function withAttributes({ context }: Settings, link: LinkPlan, object: object, href: string): Eventually<ResolvedLink> {
  return whenAll(
    link.attributes.map(({ get }) => get(object, context)),
    (values) => {
      const attributes = link.attributes.map(({ name }, index) => [name, values[index]] as const);
      if (link.definition.templated && href.includes('{')) attributes.unshift([TEMPLATED, true]);
      const present = attributes.filter(([, value]) => value !== null && value !== undefined);
      return { parts: NO_PARTS, values: [href], attributes: present.length > 0 ? present : undefined };
    },
  );
}
