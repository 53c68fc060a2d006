import type { FormMethod, InputType } from '../metadata/form-definition.js';
import type { Target } from '../metadata/value-type.js';
import type { Paths } from '../plan/selection.js';
import type { Choices, FormProperty } from './form.js';

/** Something that this caller may do, which becomes a form. */
export interface Action {
  /** Its key in `_templates`. */
  readonly name: string;
  readonly method: FormMethod;
  readonly title?: string | undefined;
  /** A finished URL. Default: the resource's self link. */
  readonly target?: string | undefined;
  /** The class or shape whose settable properties are the fields. With none, the form has no fields. */
  readonly input?: Target | undefined;
  /** Fields that no class describes, in place of `input`. */
  readonly properties?: readonly FormProperty[] | undefined;
  /** The view for the input, in place of the response's. */
  readonly view?: string | readonly string[] | undefined;
  /** Only these fields, by dotted paths of wire names. */
  readonly expose?: Paths | undefined;
  /** By wire name. A relation that has an entry here is given as the href of one of the choices. */
  readonly choices?: Readonly<Record<string, Choices>> | undefined;
  /** The media type that it is sent as. Default `application/json`. */
  readonly contentType?: string | undefined;
  /** The control for a field of `input`, by dotted path of wire names. */
  readonly inputTypes?: Readonly<Record<string, InputType>> | undefined;
}

/** A resource of the response. */
export interface Subject {
  /** The object it was written from. At the root this may be a collection or a `Resource`. */
  readonly value: unknown;
  /** Its class or shape, if it has a definition. */
  readonly type: Target | undefined;
  /** Its self link, as written. */
  readonly href: string | undefined;
  /** False for an embed. */
  readonly root: boolean;
}

/** Says what this caller may do with a resource, beyond the forms its class declares. */
export type Actions = (subject: Subject) => readonly Action[] | undefined | PromiseLike<readonly Action[] | undefined>;

export type { Choices };
