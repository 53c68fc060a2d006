import { instantiate } from '../hydrator/slots.js';
import { idKeysOf } from '../metadata/route-id.js';
import type { Target } from '../metadata/value-type.js';
import type { Plan, TypePlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import type { Action } from './action.js';
import { labelOf, type FormProperty } from './form.js';
import { defined } from './json-schema.js';
import { membersOf, patternOf, subtypesOf, type Member } from './members.js';

/** Where in a form a field is. */
export interface Place {
  readonly choices: Action['choices'];
  readonly context: unknown;
  /** The wire names that lead here, each followed by a dot. */
  readonly prefix: string;
  readonly ancestors: readonly Target[];
}

type Kind = Omit<FormProperty, 'name' | 'prompt'>;

const JSON_FIELD: Kind = { type: 'textarea', json: true };
/** Each level multiplies the fields by the number of relations. Deeper values are given as JSON. */
const DEEPEST = 3;
const LONGEST_LINE = 200;

/**
 * The fields for what input may set.
 * @param existing The object that the form changes. Without one, the form makes an object, of any subtype.
 */
export function fieldsOf(
  plan: Plan,
  selection: Selection | undefined,
  place: Place,
  existing?: object,
): FormProperty[] {
  const inner = { ...place, ancestors: [...place.ancestors, plan.target] };
  const fields = new Map(ownFields(plan, selection, inner, existing).map((field) => [field.name, field]));
  const { discriminator } = plan;
  if (!discriminator) return [...fields.values()];
  const name = discriminator.name.text;
  const values = [...discriminator.subtypes.keys()];
  let tag: Kind = { type: 'text', required: true, options: { inline: choicesOf(values), maxItems: 1 } };
  if (existing || (values.length === 1 && discriminator.value)) tag = { type: 'hidden', value: discriminator.written };
  else {
    for (const target of subtypesOf(plan).keys()) {
      for (const field of ownFields(plan.scope.plan(target), selection, inner)) {
        if (!fields.has(field.name)) fields.set(field.name, defined({ ...field, required: undefined }));
      }
    }
  }
  fields.delete(name);
  return [defined({ name, prompt: labelOf(name), ...tag }), ...fields.values()];
}

function ownFields(plan: Plan, selection: Selection | undefined, place: Place, existing?: object): FormProperty[] {
  return membersOf(plan, 'input', selection).flatMap((member): FormProperty[] => {
    const { name, property, owner } = member;
    const { title, description, required } = property.definition;
    const own = owner === plan ? existing : undefined;
    if (property.when && !holds(property.when, own, owner, place.context)) return [];
    if (owner === plan && idKeysOf(plan.definition).includes(property.key) && !required) {
      // The store gives an id, unless the class names a key of its own. A nested object is recognised by it.
      if (place.prefix !== '' && property.shown) return [{ name, prompt: labelOf(name), type: 'hidden' }];
      if (existing || plan.definition.id === undefined) return [];
    }
    const type =
      member.type ??
      hintOf(property.shown ? Object.getOwnPropertyDescriptor(own ?? blank(owner), property.key)?.value : undefined);
    const kind = constrained(kindOf(type, member, place), member);
    // A password that is stored need not be given again.
    const needed = required && (property.when ? true : member.required) && (property.shown || !existing);
    return [
      defined({
        name,
        prompt: title ?? labelOf(name),
        ...kind,
        required: needed || undefined,
        placeholder: description,
      }),
    ];
  });
}

function kindOf(type: TypePlan | 'json' | undefined, member: Member, place: Place): Kind {
  if (type === 'json' || type?.loose) return JSON_FIELD;
  const choices = place.choices?.[place.prefix + member.name];
  if (type?.kind === 'list' || type?.kind === 'set') {
    const item = kindOf(type.item, member, place);
    if (item.options) return { type: 'text', options: defined({ ...item.options, maxItems: undefined }) };
    return { type: 'textarea', item: { name: member.name, prompt: labelOf(member.name), ...item } };
  }
  if (choices && Object.hasOwn(place.choices ?? {}, place.prefix + member.name)) {
    return { type: 'text', options: { ...choices, maxItems: 1 } };
  }
  switch (type?.kind) {
    case 'integer':
    case 'bigint':
      return { type: 'number', step: 1 };
    case 'number':
    case 'date':
      return { type: type.kind };
    case 'boolean':
      return { type: 'checkbox' };
    case 'datetime':
      return { type: 'datetime-local' };
    case 'enum':
      return { type: 'text', options: { inline: choicesOf(type.values), maxItems: 1 } };
    case 'handler':
      return kindOf(type.wire ?? 'json', member, place);
    case 'map':
      return JSON_FIELD;
    case 'object': {
      if (place.ancestors.includes(type.target) || place.ancestors.length >= DEEPEST) return JSON_FIELD;
      const inner = { ...place, prefix: `${place.prefix}${member.name}.` };
      return {
        type: 'textarea',
        properties: fieldsOf(member.property.scope.plan(type.target), member.selection, inner),
      };
    }
    default:
      return { type: (member.property.definition.maxLength ?? 0) > LONGEST_LINE ? 'textarea' : 'text' };
  }
}

function constrained(kind: Kind, { property, type }: Member): Kind {
  if (type?.kind === 'handler' || kind.json || kind.properties) return kind;
  const { minimum: min, maximum: max, minLength, maxLength } = property.definition;
  if (kind.options?.maxItems === 1) return kind;
  if (kind.options) return { ...kind, options: defined({ ...kind.options, minItems: minLength, maxItems: maxLength }) };
  const pattern = patternOf(property);
  // HAL-FORMS matches the whole value, as HTML does, and `deserialize` any part of it.
  const whole = pattern === undefined || /^\^[^|]*(?<!\\)\$$/.test(pattern);
  return { ...kind, min, max, minLength, maxLength, regex: whole ? pattern : `.*(?:${pattern}).*` };
}

/** Nothing converts an undeclared property, so a text field would turn its number into a string. */
function hintOf(value: unknown): TypePlan | 'json' | undefined {
  if (typeof value === 'number') return { kind: 'number' };
  if (typeof value === 'bigint') return { kind: 'bigint' };
  if (typeof value === 'boolean') return { kind: 'boolean' };
  if (value instanceof Date) return { kind: 'datetime' };
  return typeof value === 'object' && value !== null ? 'json' : undefined;
}

function choicesOf(values: readonly (string | number)[]): { prompt: string; value: string }[] {
  return values.map((value) => ({ prompt: String(value), value: String(value) }));
}

function holds(
  when: (object: object, context: unknown) => boolean,
  object: object | undefined,
  plan: Plan,
  context: unknown,
): boolean {
  if (object) return when(object, context);
  try {
    return when(blank(plan), context);
  } catch {
    // It asks about values that only a real object has.
    return false;
  }
}

const blanks = new WeakMap<Plan, object>();

function blank(plan: Plan): object {
  if (!blanks.has(plan)) {
    try {
      blanks.set(plan, instantiate(plan));
    } catch {
      blanks.set(plan, {});
    }
  }
  return blanks.get(plan) as object;
}
