import { DefinitionError } from '../../errors/errors.js';
import type { Plan } from '../../plan/plan.js';

export function instantiate({ target, name }: Plan): object {
  if (typeof target !== 'function') return {};
  try {
    return new (target as new () => object)();
  } catch (cause) {
    throw new DefinitionError(`${name} cannot be made without arguments. Declare 'construct' for it.`, { cause });
  }
}

export function prototypeOf({ target }: Plan): object {
  return typeof target === 'function' ? (target.prototype as object) : Object.prototype;
}

export function sampleOf(plan: Plan): object {
  try {
    return instantiate(plan);
  } catch {
    // Only declared properties are known of a class whose constructor insists on arguments.
    return Object.create(prototypeOf(plan)) as object;
  }
}

/** An object with the fields of a new instance. Where only `construct` can make one, those it asks for count too. */
export function fieldsOf(plan: Plan): object {
  const { construct } = plan.definition;
  if (construct === undefined || !plan.open || typeof plan.target !== 'function') return sampleOf(plan);
  try {
    return instantiate(plan);
  } catch {
    const fields = Object.create(prototypeOf(plan)) as object;
    const note = (key: string | symbol): undefined => {
      if (!(key in fields)) Reflect.set(fields, key, undefined);
    };
    try {
      Object.keys(construct(new Proxy({}, { get: (_, key) => note(key) }), undefined) as object).forEach(note);
    } catch {
      // It may well refuse to work without values. What it asked for until then is known.
    }
    return fields;
  }
}

/** What an object has under a key, itself or from its class. */
export function descriptorOf(object: object | null, key: string): PropertyDescriptor | undefined {
  if (object === null || object === Object.prototype) return undefined;
  return Object.getOwnPropertyDescriptor(object, key) ?? descriptorOf(Object.getPrototypeOf(object), key);
}
