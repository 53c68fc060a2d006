import { isDeepStrictEqual } from 'node:util';

/** An instance of a class that has rules of class-validator. */
export type Ruled = Record<string, unknown>;

interface RuleStorage {
  getTargetValidationMetadatas(target: unknown, schema: string, always: boolean, strict: boolean): unknown[];
}

/** Whether class-validator, which keeps its rules in a global place, has any for this class. */
export function hasRules(target: unknown): boolean {
  const { classValidatorMetadataStorage: storage } = globalThis as { classValidatorMetadataStorage?: RuleStorage };
  return typeof target === 'function' && Boolean(storage?.getTargetValidationMetadatas(target, '', true, false).length);
}

export function isRuled(value: unknown): value is Ruled {
  return typeof value === 'object' && value !== null && hasRules(value.constructor);
}

/** A new instance of the same class, which has what a body does not set. */
export function blankOf(object: Ruled): Ruled {
  try {
    return new (object.constructor as new () => Ruled)();
  } catch {
    // Its constructor needs arguments, so no initial value is known.
    return {};
  }
}

export function isUnchanged(object: Ruled, blank: Ruled, key: string): boolean {
  return isDeepStrictEqual(object[key], blank[key]);
}
