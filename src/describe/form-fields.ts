import { instantiate } from '../hydrator/fields/sample.js';
import type { InputType } from '../metadata/form-definition.js';
import { idKeysOf } from '../metadata/ids.js';
import type { Target } from '../metadata/value-type.js';
import type { Plan, TypePlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import type { Action } from './action.js';
import { labelOf, type FormProperty } from './form.js';
import { defined } from './json-schema.js';
import { inlineListOf, membersOf, patternOf, subtypesOf, unwrapped, type Member } from './members.js';

/** Where in a form a field is. */
export interface FieldPath extends Pick<Action, 'choices' | 'inputTypes'> {
  readonly context: unknown;
  /** The wire names that lead here, each followed by a dot. */
  readonly prefix: string;
  readonly ancestors: readonly Target[];
}

type Control = Omit<FormProperty, 'name' | 'prompt'>;

const JSON_FIELD: Control = { type: 'textarea', json: true };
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
  path: FieldPath,
  existing?: object,
): FormProperty[] {
  const inner = { ...path, ancestors: [...path.ancestors, plan.target] };
  const fields = new Map(ownFields(plan, selection, inner, existing).map((field) => [field.name, field]));
  const { discriminator } = plan;
  if (!discriminator) return [...fields.values()];
  const name = discriminator.name.text;
  const values = [...subtypesOf(plan).values()].flat();
  let tag: Control = { type: 'text', required: true, options: { inline: choicesOf(values), maxItems: 1 } };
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

function ownFields(plan: Plan, selection: Selection | undefined, path: FieldPath, existing?: object): FormProperty[] {
  const members = membersOf(plan, 'input', selection).map(unwrapped);
  return members.flatMap((member): FormProperty[] => {
    const { name, property, owner } = member;
    const { title, description, required } = property.definition;
    const own = owner === plan ? existing : undefined;
    if (property.when && !holds(property.when, own, owner, path.context)) return [];
    if (member.sealed && !Object.hasOwn(path.choices ?? {}, path.prefix + name)) return [];
    if (owner === plan && idKeysOf(plan.definition).includes(property.key) && !required) {
      // The store gives an id, unless the class names a key of its own. A nested object is recognised by it.
      if (path.prefix !== '' && property.shown) return [{ name, prompt: labelOf(name), type: 'hidden' }];
      if (existing || plan.definition.id === undefined) return [];
    }
    const type =
      member.type ??
      hintOf(property.shown ? Object.getOwnPropertyDescriptor(own ?? blank(owner), property.key)?.value : undefined);
    const control = declared(constrained(controlFor(type, member, path), member), inputTypeOf(member, path));
    // A password that is stored need not be given again.
    const needed = required && (property.when ? true : member.required) && (property.shown || !existing);
    return [
      defined({
        name,
        prompt: title ?? labelOf(name),
        ...control,
        required: needed || undefined,
        placeholder: description,
      }),
    ];
  });
}

function controlFor(type: TypePlan | 'json' | undefined, member: Member, path: FieldPath): Control {
  if (type === 'json' || type?.loose || member.property.definition.sharesRel) return JSON_FIELD;
  const choices = path.choices?.[path.prefix + member.name];
  if (type?.kind === 'list' || type?.kind === 'set') {
    const item = controlFor(type.item, member, path);
    if (item.options) return { type: 'text', options: defined({ ...item.options, maxItems: undefined }) };
    return { type: 'textarea', item: { name: member.name, prompt: labelOf(member.name), ...item } };
  }
  if (choices && Object.hasOwn(path.choices ?? {}, path.prefix + member.name)) {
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
      return controlFor(type.wire ?? 'json', member, path);
    case 'map':
      return JSON_FIELD;
    case 'object': {
      if (path.ancestors.includes(type.target) || path.ancestors.length >= DEEPEST) return JSON_FIELD;
      const plan = member.property.scope.plan(type.target);
      if (inlineListOf(plan)) return JSON_FIELD;
      const inner = { ...path, prefix: `${path.prefix}${member.name}.` };
      return { type: 'textarea', properties: fieldsOf(plan, member.selection, inner) };
    }
    default:
      return { type: (member.property.definition.maxLength ?? 0) > LONGEST_LINE ? 'textarea' : 'text' };
  }
}

function inputTypeOf({ name, property }: Member, { inputTypes = {}, prefix }: FieldPath): InputType | undefined {
  return Object.hasOwn(inputTypes, prefix + name) ? inputTypes[prefix + name] : property.definition.inputType;
}

/** The declared type of a list is that of its items. A group of fields has none, but can be hidden. */
function declared<Field extends Control>(control: Field, type: InputType | undefined): Field {
  if (type === undefined) return control;
  if (type === 'hidden') return { ...control, type };
  if (control.item) return { ...control, item: declared(control.item, type) };
  return control.properties ? control : { ...control, type, ...(control.json && { json: undefined }) };
}

function constrained(control: Control, { property, type }: Member): Control {
  if (type?.kind === 'handler' || control.json || control.properties) return control;
  const { minimum: min, maximum: max, minLength, maxLength } = property.definition;
  if (control.options?.maxItems === 1) return control;
  if (control.options)
    return { ...control, options: defined({ ...control.options, minItems: minLength, maxItems: maxLength }) };
  const pattern = patternOf(property);
  // HAL-FORMS matches the whole value, as HTML does, and `deserialize` any part of it.
  const whole = pattern === undefined || /^\^[^|]*(?<!\\)\$$/.test(pattern);
  return { ...control, min, max, minLength, maxLength, regex: whole ? pattern : `.*(?:${pattern}).*` };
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
