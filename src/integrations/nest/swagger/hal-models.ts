import { anyOf, arrayOf, defined, objectOf, orNull, type JsonSchema } from '../../../describe/json-schema.js';
import { membersOf, subtypesOf, type Member } from '../../../describe/members.js';
import { SchemaSet } from '../../../describe/schema-set.js';
import { designTypeOf } from '../../../metadata/compiled/design-types.js';
import { describe } from '../../../metadata/prototypes.js';
import type { Plan } from '../../../plan/plan.js';
import type { Paths } from '../../../plan/selection.js';
import { itemOf } from '../../../plan/type-plan.js';
import { apiPropertiesOf, documentedSchema, documentedTypeOf, withBounds, type Documented } from './api-properties.js';

export const COMPONENTS = '#/components/schemas/';

type Side = 'output' | 'input';

/** The schemas of what is written and read, with what the application has told Swagger about each visible property. */
export class HalModels {
  readonly #set = new SchemaSet(COMPONENTS, false);
  readonly #annotated = new Set<JsonSchema>();

  get definitions(): Record<string, JsonSchema> {
    return this.#set.definitions;
  }

  one(plan: Plan, direction: Side, expose?: Paths): JsonSchema {
    const schema = this.#set[direction](plan, { expose });
    const own = this.definitions[schema.$ref?.slice(COMPONENTS.length) ?? ''];
    if (own && !this.#annotated.has(own)) this.#annotate(own, plan, direction);
    return schema;
  }

  page(plan: Plan, expose?: Paths): JsonSchema {
    const items = arrayOf(this.one(plan, 'output', expose));
    const page = this.#set.page(plan, { expose });
    // The method may name another rel, in `paginate` or `collection`.
    const embedded = { ...page.properties?._embedded, required: undefined, additionalProperties: items };
    return { ...page, properties: { ...page.properties, _embedded: embedded } };
  }

  #annotate(own: JsonSchema, plan: Plan, direction: Side): void {
    this.#annotated.add(own);
    for (const subtype of subtypesOf(plan).keys()) this.one(plan.scope.plan(subtype), direction);
    if (own.type !== 'object' || own.anyOf) return;
    const members = membersOf(plan, direction);
    for (const member of direction === 'output' ? [...members, ...unlisted(plan, members)] : members) {
      const { name, property, owner, type } = member;
      const item = itemOf(type);
      if (item?.kind === 'object' && !member.selection) this.one(property.scope.plan(item.target), direction);
      const documented = apiPropertiesOf(owner.target).get(property.key);
      if (!documented) continue;
      const embed = direction === 'output' && property.embedded;
      const holder = (embed ? own.properties?._embedded : own) ?? {};
      const before = holder.properties?.[name] ?? {};
      const schema = embed
        ? this.#embed(member, documented, before)
        : this.#value(member, documented, before, direction);
      const { description, example, deprecated } = documented;
      holder.properties = {
        ...holder.properties,
        [name]: defined({ description, example, deprecated, ...defined(schema) }),
      };
      if (isSure(member, documented, direction)) holder.required = [...new Set(holder.required).add(name)];
    }
  }

  #value(member: Member, documented: Documented, before: JsonSchema, direction: Side): JsonSchema {
    const { property, type, required } = member;
    const container = type?.kind === 'handler' && type.container !== undefined;
    // What is documented is the value on the object, and these put another on the wire.
    if ((type?.kind === 'handler' && !container) || property.definition.serialize) return before;
    const vague =
      type === undefined || container || type.loose || (type.kind === 'number' && documented.type === 'integer');
    const notes = defined({ ...before, type: undefined, anyOf: undefined, items: undefined, enum: undefined });
    if (vague && direction === 'output' && isReplaced(member, documented))
      return defined({ ...notes, format: documented.format });
    const stated = vague
      ? documentedSchema(documented, (target) => this.one(property.scope.plan(target), direction))
      : {};
    const schema = Object.keys(stated).length > 0 ? stated : notNull(before);
    return withBounds({ ...notes, ...(documented.nullable && !required ? orNull(schema) : schema) }, documented);
  }

  #embed({ property, type }: Member, documented: Documented, before: JsonSchema): JsonSchema {
    const item = itemOf(type);
    const stated = documentedTypeOf(documented);
    const target = item?.kind === 'object' ? item.target : stated.target;
    if (!target) return before;
    const plan = property.scope.plan(target);
    const whole = this.one(plan, 'output');
    // An object that embeds others can come up again inside them, and is then only its self link.
    const one = plan.embeds.length > 0 || property.adjusted ? anyOf(whole, objectOf([], ['_links'])) : whole;
    return stated.list || before.type === 'array' ? arrayOf(one) : one;
  }
}

/** The fields that only Swagger's plugin knows of. Below ES2022 a new instance lacks them, yet they are written. */
function unlisted(plan: Plan, members: readonly Member[]): Member[] {
  const known = new Set(members.map(({ property }) => property.key));
  return [...apiPropertiesOf(plan.target).keys()]
    .map((key) => plan.property(key))
    .filter(({ key, shown, declared }) => shown && !declared && !known.has(key) && !describe(plan.target, key))
    .map((property) => ({
      name: property.name.text,
      property,
      owner: plan,
      type: undefined,
      required: false,
      selection: undefined,
    }));
}

/**
 * Whether a getter, such as a `@Transform`, writes something else in place of the date or object that is documented.
 * A scalar, or a class that the field does not have, may well have been documented for what is sent.
 */
function isReplaced({ property, owner }: Member, documented: Documented): boolean {
  if (typeof property.definition.getter !== 'function') return false;
  const { target, plain } = documentedTypeOf(documented);
  return target ? target === designTypeOf(owner.target, property.key) : plain.format === 'date-time';
}

function isSure({ property }: Member, documented: Documented, direction: Side): boolean {
  const { required, nullable } = documented;
  if (required === false || property.when || property.embedded) return false;
  // An object of another class may be a relation that was not loaded.
  return direction === 'input' || !(nullable || property.adjusted || documentedTypeOf(documented).target);
}

function notNull({ type, anyOf: choices, enum: values, ...rest }: JsonSchema): JsonSchema {
  const others = (choices as JsonSchema[] | undefined)?.filter((choice) => choice.type !== 'null');
  const types = [type ?? []].flat().filter((name) => name !== 'null');
  const kept = (values as unknown[] | undefined)?.filter((value) => value !== null);
  return defined({ ...rest, type: types[0], enum: kept, ...(others && anyOf(...others)) });
}
