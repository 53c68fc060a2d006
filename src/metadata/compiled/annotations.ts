import { describe, lineage } from '../prototypes.js';
import type { Target } from '../value-type.js';

// What class-validator and Nest's Swagger decorators know of a class. They keep it in global places, so neither is
// imported.

/** What `reflect-metadata` adds to `Reflect`. */
export interface Reflection {
  getMetadata?(name: string, target: object, key?: string): unknown;
}

/** One decorator of class-validator. `name` is such as `isEmail`. */
export interface ValidatorRule {
  readonly propertyName: unknown;
  readonly name?: string;
  readonly each?: boolean;
}

interface ValidatorStorage {
  getTargetValidationMetadatas(target: Target, schema: string, always: boolean, strict: boolean): ValidatorRule[];
}

export function validatorRules(target: Target): ValidatorRule[] {
  const { classValidatorMetadataStorage: storage } = globalThis as { classValidatorMetadataStorage?: ValidatorStorage };
  if (typeof target !== 'function' || !storage) return [];
  return lineage(target).flatMap((one) => storage.getTargetValidationMetadatas(one, '', true, false));
}

/** The fields that class-validator or Nest's Swagger decorators stand on. Below ES2022 a new instance may lack them. */
export function annotatedFields(target: Target): string[] {
  if (typeof target !== 'function') return [];
  const listed = (Reflect as Reflection).getMetadata?.('swagger/apiModelPropertiesArray', target.prototype as object);
  const documented = Array.isArray(listed) ? listed.map((entry) => String(entry).replace(/^:/, '')) : [];
  const keys = [...validatorRules(target).map(({ propertyName }) => propertyName), ...documented];
  return [...new Set(keys)].filter((key): key is string => typeof key === 'string' && !describe(target, key));
}
