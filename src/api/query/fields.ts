import { impliedType } from '../../hydrator/fields/expected.js';
import { sampleOf } from '../../hydrator/fields/sample.js';
import { NO_VALUE, toEnum, toScalar } from '../../metadata/scalars.js';
import type { Plan, PropertyPlan, TypePlan } from '../../plan/plan.js';
import type { Selection } from '../../plan/selection.js';
import { idProperties } from '../../store/ids.js';
import { relationsOf } from '../../store/relations.js';
import type { Relation, Store, StoredColumn } from '../../store/store.js';

/** A property that a query names, perhaps through relations. */
export interface Field {
  /** By names on the objects, as a store takes it. */
  readonly path: string;
  /** The class at the end of the path, and its property. */
  readonly owner: Plan;
  readonly property: PropertyPlan;
  readonly relation: Relation | undefined;
  /** Of a relation, the type of its id. */
  readonly type: TypePlan | undefined;
}

/** Every property that a row is known to have, whether or not this view shows it. */
export function propertiesOf(plan: Plan, store: Store): PropertyPlan[] {
  const stored = store.knows(plan.target) ? (store.properties?.(plan.target) ?? []) : [];
  return [...new Set([...declaredKeys(plan, store), ...stored])].map((key) => plan.property(key));
}

/** The properties that the class itself tells of, by its definition, its fields and its relations. */
export function declaredKeys(plan: Plan, store: Store): string[] {
  return [
    ...idProperties(plan.target),
    ...Object.keys(sampleOf(plan)),
    ...Object.keys(plan.definition.properties ?? {}),
    ...relationsIn(store, plan).flatMap(({ property, foreignKey }) => [property, foreignKey ?? property]),
  ];
}

/** A class that only custom actions answer for need not be in the store. */
export function relationsIn(store: Store, { target }: Plan): readonly Relation[] {
  return store.knows(target) ? relationsOf(store, target) : [];
}

/** Only a SQL store has any. */
export function columnsIn(store: Store, { target }: Plan): readonly StoredColumn[] {
  return store.knows(target) ? (store.storedColumns?.(target) ?? []) : [];
}

/** The field at a path of names on the object, hidden or not. */
export function fieldAt(plan: Plan, store: Store, path: string): Field {
  const [key = '', ...rest] = path.split('.');
  const property = plan.property(key);
  const relation = relationsIn(store, plan).find((one) => one.property === key);
  if (!relation)
    return { path, owner: plan, property, relation, type: rest.length > 0 ? undefined : typeOf(plan, property) };
  const related = property.scope.plan(relation.target);
  if (rest.length > 0) return { ...fieldAt(related, store, rest.join('.')), path };
  const [id = '', ...parts] = idProperties(relation.target);
  // A composite id is one text.
  const type = parts.length > 0 ? undefined : typeOf(related, related.property(id));
  return { path, owner: plan, property, relation, type };
}

/** A property as a class and each of its subtypes have it. */
export function variantsOf(plan: Plan, key: string): PropertyPlan[] {
  const subtypes = [...(plan.discriminator?.subtypes.values() ?? [])].map((type) => plan.scope.plan(type));
  return [plan, ...subtypes].map((one) => one.property(key));
}

/** The field with this name on the wire, if the caller is sure to see it. Else a query could spell out its value. */
export function visibleField(plan: Plan, store: Store, name: string, bound: Selection | undefined): Field | undefined {
  for (const property of propertiesOf(plan, store)) {
    const { text } = property.name;
    if (name !== text && !name.startsWith(`${text}.`)) continue;
    // One property of several under a rel would be taken for all that the rel shows.
    if (property.definition.sharesRel) continue;
    const inner = bound?.state(text);
    if (inner === false || variantsOf(plan, property.key).some(({ shown, when }) => !shown || when)) continue;
    const field = fieldAt(plan, store, property.key);
    // What a new instance holds says nothing about what a transform makes of it.
    const isTransformed = !field.relation && (property.definition.serialize ?? property.definition.getter);
    if (name === text) return isTransformed ? { ...field, type: property.type } : field;
    if (!field.relation || field.relation.many) continue;
    const next = visibleField(property.scope.plan(field.relation.target), store, name.slice(text.length + 1), inner);
    if (next) return { ...next, path: `${property.key}.${next.path}` };
  }
  return undefined;
}

/** Converts text from a URL. It gives `NO_VALUE` for text that the type cannot hold. */
export function fromText(type: TypePlan | undefined, text: string, context: unknown): unknown {
  switch (type?.kind) {
    case 'enum':
      return toEnum(type.values, text);
    case 'handler':
      try {
        const wire = fromText(type.wire, text, context);
        return wire === NO_VALUE || !type.handler.deserialize ? wire : type.handler.deserialize(wire, context);
      } catch {
        return NO_VALUE;
      }
    case undefined:
    case 'list':
    case 'set':
    case 'map':
    case 'object':
      return text;
    default:
      return type && toScalar(type.kind, text);
  }
}

/** The declared type, or else the one that a new instance shows. */
function typeOf(plan: Plan, property: PropertyPlan): TypePlan | undefined {
  if (property.type) return property.type;
  const initial: unknown = Object.getOwnPropertyDescriptor(sampleOf(plan), property.key)?.value;
  const kind = initial instanceof Date ? 'datetime' : typeof initial;
  const scalar = kind === 'number' || kind === 'bigint' || kind === 'boolean' || kind === 'datetime';
  return scalar ? { kind } : impliedType(property, initial);
}
