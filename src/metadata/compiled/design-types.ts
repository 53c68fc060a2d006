import { kinOf, kinWith } from '../extends/resolve.js';
import { describe, lineage } from '../prototypes.js';
import type { Class, Target } from '../value-type.js';

// What `emitDecoratorMetadata` and the libraries built on it know of a class. They keep it in global places, so none of
// them is imported.

interface Reflection {
  getMetadata?(name: string, target: object, key?: string): unknown;
}

interface ValidatorStorage {
  getTargetValidationMetadatas(
    target: Target,
    schema: string,
    always: boolean,
    strict: boolean,
  ): { propertyName: unknown }[];
}

/** The class that the compiler emitted as the type of a member. `Object` stands for any type that it cannot name. */
export function designTypeOf(target: Target, key: string): Class | undefined {
  if ((Reflect as Reflection).getMetadata === undefined) return undefined;
  // The key may come from input, and a mapped type remembers each one that it is asked about.
  return emittedIn(kinOf(target), key) && emittedIn(kinWith(target, key), key);
}

function emittedIn(targets: readonly Target[], key: string): Class | undefined {
  for (const one of targets) {
    if (typeof one !== 'function') continue;
    const name = typeof describe(one, key)?.value === 'function' ? 'design:returntype' : 'design:type';
    const type = (Reflect as Reflection).getMetadata?.(name, one.prototype as object, key);
    if (typeof type === 'function') return type as Class;
  }
  return undefined;
}

/** The fields that class-validator or Nest's Swagger decorators stand on. Below ES2022 a new instance may lack them. */
export function annotatedFields(target: Target): string[] {
  if (typeof target !== 'function') return [];
  const { classValidatorMetadataStorage: storage } = globalThis as { classValidatorMetadataStorage?: ValidatorStorage };
  const validated = lineage(target).flatMap((one) => storage?.getTargetValidationMetadatas(one, '', true, false) ?? []);
  const listed = (Reflect as Reflection).getMetadata?.('swagger/apiModelPropertiesArray', target.prototype as object);
  const documented = Array.isArray(listed) ? listed.map((entry) => String(entry).replace(/^:/, '')) : [];
  const keys = [...validated.map(({ propertyName }) => propertyName), ...documented];
  return [...new Set(keys)].filter((key): key is string => typeof key === 'string' && !describe(target, key));
}
