export type { Action, Actions, Subject } from './action.js';
export type { InputType } from '../metadata/form-definition.js';
export type { Choice, Choices, FormProperty } from './form.js';
export type { JsonSchema } from './json-schema.js';
export { jsonSchema, type SchemaOptions } from './schema-of.js';
export { withForms, type WithFormsOptions } from './with-forms.js';
