import { isPlainObject, setMember, type Members } from '../../data/members.js';
import { DefinitionError, SerializationError } from '../../errors/errors.js';
import { Fault } from '../../errors/fault.js';
import { withBase } from '../../links/base-url.js';
import { noSuchRoute, type RouteParams } from '../../links/routes.js';
import { bindTemplate, expandTemplate, type Template } from '../../links/uri-template.js';
import { kindOf } from '../../metadata/scalars.js';
import type { HrefPlan, LinkPlan, Plan } from '../../plan/plan.js';
import type { Settings } from '../settings.js';
import { simplify } from '../values/simplify.js';
import { fillInPlace, madeAstray } from './stray-href.js';

/** The href that a template, a route function or a finished URL gives for these values. Undefined drops the link. */
export function makeHref(
  settings: Settings,
  link: LinkPlan,
  object: object,
  plan: Plan,
  values: readonly unknown[],
): string | undefined {
  const { href } = link;
  if (href.kind === 'url' && typeof values[0] === 'string') return withBase(values[0], settings.base);
  const params: Members = {};
  link.inputs.forEach(({ name }, index) => setMember(params, name, toParam(settings, link, values[index], plan)));
  let url: string | undefined;
  if (href.kind === 'function') url = callRoute(settings, href, link, object, plan, params);
  else if (href.kind === 'template') url = fill(href.template, link, params);
  else if (typeof params.href === 'string') url = params.href;
  else throw new Fault('invalid_link', `has a link '${link.rel.text}' whose href is ${kindOf(params.href)}`);
  return url === undefined ? undefined : withBase(url, settings.base);
}

function fill(template: Template, { rel, definition }: LinkPlan, params: Members): string | undefined {
  try {
    return fillInPlace(template, (part) => (definition.templated ? bindTemplate : expandTemplate)(part, params));
  } catch (error) {
    if (!(error instanceof SerializationError)) throw error;
    throw new Fault(error.code, `cannot fill its link '${rel.text}': ${error.message.replace(/\.$/, '')}`, error);
  }
}

/** A function does not say which variables it needs, so those not in `params` are read as it asks for them. */
function callRoute(
  settings: Settings,
  href: HrefPlan & { kind: 'function' },
  link: LinkPlan,
  object: object,
  plan: Plan,
  params: RouteParams,
): string | undefined {
  const { context, routes } = settings;
  const used = Object.values(params);
  const asked = new Proxy(params, {
    get: (given, name) => {
      if (typeof name !== 'string' || name in given || link.definition.templated) return Reflect.get(given, name);
      used.push(toParam(settings, link, href.fallback(name)(object, context), plan));
      return used.at(-1);
    },
  });
  const url = href.make(asked, context);
  if (url !== undefined) return url === null || madeAstray(String(url), used) ? undefined : String(url);
  throw new DefinitionError(`Link '${link.rel.text}' on ${plan.name} ${noSuchRoute(routes, href.route)}.`);
}

/** Expanding an instance would put its fields in the URL, hidden ones too, so only plain values pass. */
function toParam(settings: Settings, link: LinkPlan, given: unknown, plan: Plan, nested: boolean = false): unknown {
  const value = simplify(given, plan.scope, settings);
  const isBad =
    value instanceof Date ? Number.isNaN(value.getTime()) : typeof value === 'number' && !Number.isFinite(value);
  if (!isBad && (typeof value !== 'object' || value === null || value instanceof Date) && typeof value !== 'function')
    return value;
  const inner = (item: unknown): unknown => toParam(settings, link, item, plan, true);
  if (!nested && (Array.isArray(value) || value instanceof Set)) return [...value].map(inner);
  if (!nested && isPlainObject(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)]));
  throw new Fault('invalid_link', `has ${kindOf(value)} as a value for its link '${link.rel.text}'`);
}
