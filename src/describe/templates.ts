import { DefinitionError } from '../errors/errors.js';
import type { Plan, Scope } from '../plan/plan.js';
import { selectionOf } from '../plan/selection.js';
import type { Action } from './action.js';
import { fieldsOf } from './form-fields.js';
import { filled, linkOf } from './form-values.js';
import { labelOf, type Form, type FormProperty } from './form.js';
import { defined } from './json-schema.js';
import { membersOf } from './members.js';

/** A resource as it was written, and what it was written from. */
export interface FormSource {
  readonly document: Record<string, unknown>;
  readonly value: unknown;
  readonly plan: Plan | undefined;
  /** Whether a selection may have left out properties that the resource's own address shows. */
  readonly narrowed: boolean;
}

/** What the forms of one response have in common. */
export interface Occasion {
  readonly context: unknown;
  scope(view: Action['view']): Scope;
}

/** The forms that a class declares and this object has now. */
export function declaredActions({ document, value, plan }: FormSource, context: unknown): Action[] {
  if (!plan) return [];
  return (plan.definition.forms ?? []).flatMap((form): Action[] => {
    const { name, method, title, view, fields, when, contentType, inputTypes } = form;
    const target = linkOf(document, form.link ?? 'self');
    if (target === undefined || !plan.scope.includes(form)) return [];
    if (when !== undefined && !plan.scope.getter(when)(value as object, context)) return [];
    const input = form.input?.() ?? (changes(form) ? plan.target : undefined);
    return [{ name, method, title, target, input, view, expose: fields, contentType, inputTypes }];
  });
}

/** The value of `_templates`. Of two actions with one name the later counts, in the earlier's place. */
export function templatesOf(actions: readonly Action[], written: FormSource, occasion: Occasion): Record<string, Form> {
  const forms = [...new Map(actions.map((action) => [action.name, action])).values()].flatMap(
    (action): [string, Form][] => {
      const target = action.target ?? linkOf(written.document, 'self');
      // A PUT filled from part of a resource would clear the rest.
      if (target === undefined || (action.method === 'PUT' && !isWhole(written, action))) return [];
      return [[action.name, formOf(action, target, written, occasion)]];
    },
  );
  // HAL-FORMS demands a template of this name.
  if (forms[0] && !forms.some(([name]) => name === 'default')) forms[0][0] = 'default';
  return Object.fromEntries(forms);
}

function formOf(action: Action, target: string, { document, value, plan }: FormSource, occasion: Occasion): Form {
  const { name, method, title = labelOf(name), input, choices, inputTypes, properties } = action;
  const contentType = method === 'GET' ? undefined : (action.contentType ?? 'application/json');
  if (input === undefined || properties)
    return defined({ title, method, target, contentType, properties: [...(properties ?? [])] });
  const scope = action.view === undefined && plan ? plan.scope : occasion.scope(action.view);
  const edits = changes(action) && plan !== undefined && (plan.target === input || descends(plan.target, input));
  const inputPlan = scope.plan(edits ? plan.target : input);
  const fields = fieldsOf(
    inputPlan,
    selectionOf(undefined, undefined, action.expose),
    { choices, inputTypes, context: occasion.context, prefix: '', ancestors: [] },
    edits ? (value as object) : undefined,
  );
  checkInputTypes(action, inputPlan, fields);
  return defined({ title, method, target, contentType, properties: edits ? filled(fields, document) : fields });
}

/** A misspelt name would show a password as text. A field that only this caller lacks is no mistake. */
function checkInputTypes({ name, inputTypes = {} }: Action, plan: Plan, fields: readonly FormProperty[]): void {
  const declared = Object.entries(plan.definition.properties ?? {});
  // These bring fields from other classes, which vary.
  if (plan.discriminator || declared.some(([, { inline }]) => inline)) return;
  for (const path of Object.keys(inputTypes)) {
    const names = [
      ...[...fields, ...membersOf(plan, 'input')].map((field) => field.name),
      ...declared.map(([key]) => plan.property(key).name.text),
    ];
    if (names.some((one) => path === one || path.startsWith(`${one}.`))) continue;
    const known = fields.map((field) => field.name).join(', ') || 'none';
    throw new DefinitionError(
      `Form '${name}' has '${path}' in 'inputTypes', but ${plan.name} has no such field. Known fields: ${known}.`,
    );
  }
}

function isWhole({ narrowed, plan }: FormSource, { view }: Action): boolean {
  return !narrowed && [view ?? []].flat().every((name) => plan?.scope.views.includes(name));
}

function changes({ method }: Pick<Action, 'method'>): boolean {
  return method === 'PUT' || method === 'PATCH';
}

function descends(child: unknown, parent: unknown): boolean {
  return typeof child === 'function' && typeof parent === 'function' && child.prototype instanceof parent;
}
