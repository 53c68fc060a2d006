import { ValidationError, type Issue } from '../errors/errors.js';
import { pathTo } from '../errors/path.js';
import { readDocument } from '../formats/read-document.js';
import { asBodyError, receiveBody } from '../http/read-body.js';
import { hydrate } from '../hydrator/hydrate.js';
import { choose, findNamed, findState, keyOf, relIn } from '../hydrator/document/members.js';
import { instantiate, sampleOf, slotsOf, type Slot } from '../hydrator/slots.js';
import { hrefOf, own, Source, type Body } from '../hydrator/source.js';
import { isRecord } from '../metadata/rules.js';
import type { Plan, PropertyPlan } from '../plan/plan.js';
import { selectionOf, type Selection } from '../plan/selection.js';
import { idProperty } from '../store/relations.js';
import type { Exchange } from './exchange.js';
import type { InputLinks } from './links-in-input.js';

/** Reads and parses a request's body, which must be one object. */
export async function receive({ caller, endpoint }: Exchange): Promise<Source> {
  const { serializer } = caller.setup;
  const { input, format, charset } = await receiveBody(serializer, caller.request, endpoint);
  try {
    const { body, origin } = readDocument(input, { format, charset, limits: serializer.limits });
    if (isRecord(body)) return new Source(body, origin, undefined);
    throw new ValidationError([{ path: '', code: 'invalid_type', message: 'The body must be one object.' }]);
  } catch (error) {
    throw asBodyError(error);
  }
}

/** The plan of the subtype that the input names. One that does not exist is left for the hydrator to report. */
export function planNamedIn(plan: Plan, source: Source): Plan {
  const { discriminator } = plan;
  const value = discriminator && findNamed(discriminator.name.text, source);
  const subtype = typeof value === 'object' ? undefined : discriminator?.subtypes.get(String(value));
  return subtype ? plan.scope.plan(subtype) : plan;
}

/** One write's input. */
export interface Input {
  readonly exchange: Exchange;
  readonly source: Source;
  readonly plan: Plan;
  readonly links: InputLinks;
  /** By property, the values that the path and the scope settle, which the input need not repeat. */
  readonly fixed: ReadonlyMap<string, unknown>;
}

/** Applies the input to a stored object, or to a new one. `assigned` are the properties it was seen to set. */
export async function applyInput(input: Input, stored?: object): Promise<{ object: object; assigned: Set<string> }> {
  const { exchange, source, plan, links } = input;
  const { caller, endpoint, method } = exchange;
  const { context } = caller;
  const { expose } = endpoint;
  const bound = selectionOf(undefined, undefined, expose);
  const assigned = new Set<string>();
  const handler = handlerOf(exchange);
  if (handler !== undefined) {
    const object = stored ?? instantiate(plan);
    await Reflect.apply(Reflect.get(object, handler), object, [narrowed(source.body, bound), context]);
    return { object, assigned };
  }
  const issues = stored && method === 'PUT' ? resetAbsent(input, stored, bound) : [];
  if (stored) issues.push(...partlyErased(input, stored, bound));
  const { limits, options } = caller.setup.serializer;
  // Replacing a nested object that is exposed in part would erase the rest of it.
  const merge = method === 'PATCH' || expose?.some((path) => path.includes('.'));
  const settings = { context, expose, limits, curies: options.curies, reference: links.reference, assigned };
  let object: object | undefined;
  try {
    const document = { body: completed(input, stored === undefined, bound), origin: source.origin };
    object = hydrate(endpoint.type, document, plan.scope, { ...settings, into: stored, merge }) as object;
  } catch (error) {
    if (!(error instanceof ValidationError)) throw asBodyError(error);
    throw new ValidationError([...issues, ...error.issues], { omitted: error.omitted, most: limits.issues });
  }
  if (!object || issues.length > 0) throw new ValidationError(issues);
  return { object, assigned };
}

/** The name of the method that applies the input in place of the hydrator. */
export function handlerOf({ endpoint: { handler }, method }: Exchange): string | undefined {
  return typeof handler === 'string' ? handler : (own(handler, method) as string | undefined);
}

function isGiven(property: PropertyPlan, source: Source): boolean {
  const within = (section: unknown): boolean => relIn(section, property.name.text, source, undefined) !== undefined;
  return findState(property, source) !== undefined || within(source.body._embedded) || within(source.body._links);
}

/** PUT replaces: what the caller sees, may set and leaves out goes back to its default. Relations stay as they are. */
function resetAbsent(input: Input, stored: object, bound?: Selection): Issue[] {
  const { exchange, source, plan, links, fixed } = input;
  const { context, setup } = exchange.caller;
  const isOpen = ({ property, key, inline, writable }: Slot): boolean =>
    writable &&
    property.shown &&
    !inline &&
    key !== idProperty(plan.target) &&
    !fixed.has(key) &&
    !links.relations.some((relation) => key === relation.property || key === relation.foreignKey) &&
    choose(property, bound) === undefined &&
    (property.when?.(stored, context) ?? true);
  const absent = slotsOf(plan).all.filter((slot) => isOpen(slot) && !isGiven(slot.property, source));
  const fresh = sampleOf(plan);
  const issues: Issue[] = [];
  for (const { property, key, name, required } of absent) {
    const read = (object: object): unknown => (property.get ? property.get(object, context) : Reflect.get(object, key));
    const present = read(stored) ?? null;
    // What a response leaves out is not lost by sending that response back.
    const omitted = setup.serializer.options.nulls === 'omit' || property.embedded || source.traits.textOnly;
    if ((present === null && omitted) || (isEmpty(present) && property.definition.skipWhenEmpty)) continue;
    if (required) {
      issues.push({ path: pathTo('', name), code: 'required', message: `${pathTo(plan.name, name)} is required.` });
    } else if (property.set) property.set(stored, read(fresh) ?? null, context);
    else Reflect.set(stored, key, read(fresh) ?? null);
  }
  // The members of an inline value stand in the document like the row's own.
  for (const { property, key, inline, writable, type } of slotsOf(plan).all) {
    const inner: unknown = inline && writable && property.shown ? Reflect.get(stored, key) : undefined;
    if (!isRecord(inner) || type?.kind !== 'object' || links.relations.some((one) => one.property === key)) continue;
    if (property.when && !property.when(stored, context)) continue;
    issues.push(...resetAbsent({ ...input, plan: property.scope.plan(type.target), fixed: new Map() }, inner, bound));
  }
  return issues;
}

/** Null for a value that is exposed in part would also erase the part that is not. A relation loses only its link. */
function partlyErased({ source, plan, links }: Input, stored: object, bound?: Selection): Issue[] {
  return slotsOf(plan)
    .all.filter(({ property, key, inline }) => {
      const partial = !inline && choose(property, bound) && !links.relations.some((one) => one.property === key);
      return partial && findState(property, source) === null && !isEmpty(Reflect.get(stored, key) ?? null);
    })
    .map(({ name }) => ({
      path: pathTo('', name),
      code: 'partly_exposed',
      message: `${pathTo(plan.name, name)} cannot be null, since only a part of it may be set.`,
    }));
}

function isEmpty(value: unknown): boolean {
  if (value instanceof Map || value instanceof Set) return value.size === 0;
  return (
    value === null ||
    value === '' ||
    (typeof value === 'object' && !(value instanceof Date) && Object.keys(value).length === 0)
  );
}

/** The body with the required values that are fixed anyway, and with each related object cut down to its id. */
function completed({ source, plan, links, fixed }: Input, creating: boolean, bound?: Selection): Body {
  const body: Record<string, unknown> = { ...source.body };
  for (const { property, key, name, required } of slotsOf(plan).all) {
    if (creating && required && fixed.has(key) && !isGiven(property, source)) body[name] = fixed.get(key);
    const relation = links.relations.find((one) => one.property === key);
    const inner = choose(property, bound);
    const member = keyOf(property, source);
    if (!relation || inner === false) continue;
    const id = property.scope.plan(relation.target).property(idProperty(relation.target));
    // Without a link or an id to go by, the object may be one of a response, sent back as it came.
    if (!id.shown || inner?.state(id.name.text) === false) continue;
    const cut = (given: unknown): unknown => {
      if (Array.isArray(given)) return given.map((item) => (Array.isArray(item) ? item : cut(item)));
      if (!isRecord(given) || (source.child(given).href ?? hrefOf(given)) !== undefined) return given;
      const value = findState(id, source.child(given));
      if (value === undefined) throw links.fault(relation);
      return value;
    };
    const rel = relIn(body._embedded, name, source, undefined);
    if (member !== undefined && !property.definition.xml?.list) body[member] = cut(body[member]);
    if (rel !== undefined) body._embedded = { ...(body._embedded as Body), [rel]: cut(own(body._embedded, rel)) };
  }
  return body;
}

/** What `expose` leaves of a body for a handler, which the hydrator never sees. */
function narrowed(value: unknown, bound: Selection | undefined): unknown {
  if (Array.isArray(value) && bound) return value.map((item) => narrowed(item, bound));
  if (!isRecord(value) || !bound) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, member]) => {
      const inner = name === '_links' || name === '_embedded' ? bound : bound.state(name);
      return inner === false ? [] : [[name, narrowed(member, name === '_links' ? whole(bound) : inner)]];
    }),
  );
}

/** Keeps or drops members, and looks no further in. */
function whole(bound: Selection): Selection {
  const state = (name: string): false | undefined => (bound.state(name) === false ? false : undefined);
  return { state, embed: state };
}
