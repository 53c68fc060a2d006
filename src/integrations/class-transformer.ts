import { Exclude } from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import { DefinitionError } from '../errors/errors.js';
import { addSource, declaredParts } from '../metadata/parts.js';
import { lineage } from '../metadata/prototypes.js';
import { anything, enforce, keys, oneOf } from '../metadata/rules.js';
import type { Class } from '../metadata/value-type.js';
import { isDecorated, tablesOf, type Storage } from './class-transformer/storage.js';
import { translate } from './class-transformer/translate.js';

/** How class-transformer's metadata is found and read. */
export interface ClassTransformerOptions {
  /** Its `defaultMetadataStorage`. A bundle must pass the copy that its decorators write to. */
  storage?: object;
  /** As class-transformer's option of this name, for classes that have any of its decorators. */
  strategy?: 'excludeAll' | 'exposeAll';
  /**
   * What becomes of a member of the input that a class does not declare. `copy` sets it, as `plainToInstance` does. By
   * default it is ignored, or refused where the compiler has left the class's fields out, so that it may be one of them.
   */
  undeclared?: 'copy' | 'ignore';
}

const OPTIONS = /* @__PURE__ */ keys({
  storage: anything,
  strategy: oneOf('excludeAll', 'exposeAll'),
  undeclared: oneOf('copy', 'ignore'),
});

/**
 * Makes every serializer honour `@Expose`, `@Exclude`, `@Type` and `@Transform`, also on models that are loaded later.
 * Call it once, after at least one model has been imported.
 */
export function useClassTransformer(options: ClassTransformerOptions = {}): void {
  enforce(OPTIONS, options);
  const { storage: given, strategy, undeclared } = options;
  const storage = (given ?? defaultMetadataStorage) as Storage;
  if (!tablesOf(storage).every((table) => table instanceof Map)) {
    throw new DefinitionError("Option 'storage' must be the defaultMetadataStorage of class-transformer 0.5.");
  }
  // Going on with the wrong copy would write every excluded field.
  if (tablesOf(storage).every((table) => table.size === 0) || (given === undefined && !receivesDecorators(storage))) {
    throw new DefinitionError(
      "class-transformer's metadata is empty or belongs to another copy. Import the models first; in a bundle, " +
        "pass { storage } from the copy it uses, such as 'class-transformer/esm5/storage.js'.",
    );
  }
  addSource('class-transformer', {
    partFor: (target, heir) => translate(storage, target, heir, strategy === 'excludeAll'),
    undeclaredIn: (target) => {
      const family = lineage(target) as Class[];
      if (family.some((one) => isDecorated(storage, one))) return undeclared ?? 'cautious';
      // A class with no decorator at all is a model of class-transformer as much as of this package.
      const isBare = strategy !== 'excludeAll' && family.every((one) => declaredParts(one).length === 0);
      return isBare ? (undeclared ?? 'ignore') : undefined;
    },
  });
}

function receivesDecorators(storage: Storage): boolean {
  class Probe {}
  Exclude()(Probe);
  return storage._excludeMetadatas.delete(Probe);
}
