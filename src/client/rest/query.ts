import { NO_VALUE, toEnum, toScalar } from '../../metadata/scalars.js';
import { SCALAR_TYPES, type ScalarType, type Target } from '../../metadata/value-type.js';
import type { TypePlan } from '../../plan/plan.js';
import { invalidQuery } from '../../store/errors.js';
import { idProperties, idProperty, toId } from '../../store/ids.js';
import type { Criterion, Query, Sort } from '../../store/store.js';
import type { Remote } from './remote.js';

interface WireField {
  readonly name: string;
  /** `NO_VALUE` for one that the property cannot hold. */
  convert(value: unknown): unknown;
}

/** The query parameters for criteria and order. Undefined when no row can match, so that nothing need be asked. */
export function parametersOf(
  remote: Remote,
  target: Target,
  { where = [], sort = [] }: Query,
): URLSearchParams | undefined {
  const criteria: Criterion[] = [];
  for (const { property, operator, value } of where) {
    const { name, convert } = fieldOf(remote, target, property);
    const values = (operator === 'in' ? (value as unknown[]) : [value]).map(convert).filter((one) => one !== NO_VALUE);
    const possible =
      operator === 'eq' || operator === 'ne' || operator === 'in' ? values : values.filter((one) => one !== null);
    if (possible.length > 0)
      criteria.push({ property: name, operator, value: operator === 'in' ? possible : possible[0] });
    else if (operator !== 'ne') return undefined;
  }
  const { type, query } = remote.endpoint(target).settings;
  const discriminator = type === target ? undefined : remote.plan(target).discriminator;
  if (discriminator)
    criteria.push({ property: discriminator.name.text, operator: 'in', value: [...discriminator.subtypes.keys()] });
  const order = sort.map((key) => ({ ...key, property: fieldOf(remote, target, key.property).name }));
  return query ? new URLSearchParams(query(criteria, order)) : usualParameters(target, criteria, order);
}

/** `status=open&status=paid&price.gte=5&note.null=true&sort=-price,name`, as declared routes read it. */
function usualParameters(
  target: Target,
  where: readonly Criterion[],
  sort: readonly Sort[],
): URLSearchParams | undefined {
  const parameters = new URLSearchParams();
  const allowed = new Map<string, (string | null)[]>();
  for (const { property, operator, value } of where) {
    if (operator === 'eq' || operator === 'in') {
      // A repeated parameter means "any of", so two criteria on one property are met by the values they share.
      const values = [value].flat().map((one) => (one === null ? null : String(one)));
      const earlier = allowed.has(property) ? new Set(allowed.get(property)) : undefined;
      allowed.set(
        property,
        [...new Set(values)].filter((one) => earlier?.has(one) ?? true),
      );
    } else if (value === null) parameters.append(`${property}.null`, 'false');
    else parameters.append(`${property}.${operator}`, String(value));
  }
  for (const [property, values] of allowed) {
    if (values.length === 0) return undefined;
    if (values.length > 1 && values.includes(null))
      throw invalidQuery(target, property, 'cannot be asked for null and other values at once');
    for (const value of values) parameters.append(value === null ? `${property}.null` : property, value ?? 'true');
  }
  if (sort.length > 0)
    parameters.set('sort', sort.map(({ property, descending }) => (descending ? '-' : '') + property).join());
  return parameters;
}

function fieldOf(remote: Remote, target: Target, path: string): WireField {
  const [key = '', ...rest] = path.split('.');
  const { shown, name, type, definition } = remote.plan(target).property(key);
  if (!shown) throw invalidQuery(target, key, 'is not shown on the wire, so a remote API cannot be asked about it');
  const related = remote.relations(target).find(({ property }) => property === key)?.target;
  if (related !== undefined) {
    if (rest.length === 0 && idProperties(related).length > 1)
      return { name: name.text, convert: (id) => (id === null ? null : (toId(related, id) ?? NO_VALUE)) };
    const inner = fieldOf(remote, related, rest.join('.') || idProperty(related));
    return { ...inner, name: rest.length > 0 ? `${name.text}.${inner.name}` : name.text };
  }
  if (rest.length > 0) throw invalidQuery(target, key, 'is not a relation');
  const convert = (value: unknown): unknown => {
    if (value === null) return null;
    if (value === undefined || (!definition.serialize && !canHold(type, value))) return NO_VALUE;
    const written = remote.toWire(target, { [key]: value })[remote.stateName(target, key)] ?? value;
    if (typeof written === 'object') throw invalidQuery(target, key, 'has no single value that a URL could hold');
    return written;
  };
  return { name: name.text, convert };
}

function canHold(type: TypePlan | undefined, value: unknown): boolean {
  if (type?.kind === 'enum') return toEnum(type.values, value) !== NO_VALUE;
  return !SCALAR_TYPES.includes(type?.kind as ScalarType) || toScalar(type?.kind as ScalarType, value) !== NO_VALUE;
}
