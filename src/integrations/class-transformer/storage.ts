import type {
  ExcludeMetadata,
  ExposeMetadata,
  TransformMetadata,
  TypeHelpOptions,
  TypeMetadata,
} from 'class-transformer';
import { DefinitionError } from '../../errors/errors.js';
import type { Class } from '../../metadata/value-type.js';

/** By class and then by property. A decorator on the class itself is under `undefined`. */
type Table<Metadata> = Map<Class, Map<string | undefined, Metadata>>;

/** The part of class-transformer's `MetadataStorage` that is read here. */
export interface Storage {
  readonly _typeMetadatas: Table<TypeMetadata>;
  readonly _transformMetadatas: Table<TransformMetadata[]>;
  readonly _exposeMetadatas: Table<ExposeMetadata>;
  readonly _excludeMetadatas: Table<ExcludeMetadata>;
  getStrategy(target: Class): 'excludeAll' | 'exposeAll' | 'none';
  getExposedProperties(target: Class, direction: number): string[];
  getExcludedProperties(target: Class, direction: number): string[];
  getExposedMetadatas(target: Class): ExposeMetadata[];
  findExposeMetadata(target: Class, key: string): ExposeMetadata | undefined;
  findTypeMetadata(target: Class, key: string): TypeMetadata | undefined;
  findTransformMetadatas(target: Class, key: string, direction: number): TransformMetadata[];
}

export function tablesOf(storage: Storage): Table<unknown>[] {
  return [storage._exposeMetadatas, storage._excludeMetadatas, storage._typeMetadatas, storage._transformMetadatas];
}

/** The properties that have a decorator in this very class. */
export function decoratedKeys(storage: Storage, target: Class): string[] {
  const keys = tablesOf(storage).flatMap((table) => [...(table.get(target)?.keys() ?? [])]);
  return [...new Set(keys)].filter((key) => typeof key === 'string');
}

export function isDecorated(storage: Storage, target: Class): boolean {
  return tablesOf(storage).some((table) => table.has(target));
}

/** The class that a `@Type` names. */
export function typeClassOf({ typeFunction, reflectedType, target, propertyName }: TypeMetadata): Class | undefined {
  const refuse = (): never => {
    throw new DefinitionError(
      `${target.name}.${propertyName} has a @Type that depends on the data. Use a discriminator.`,
    );
  };
  const type: unknown = typeFunction ? typeFunction(new Proxy({} as TypeHelpOptions, { get: refuse })) : reflectedType;
  if (typeFunction !== undefined && typeof type !== 'function') {
    throw new DefinitionError(
      `The @Type of ${target.name}.${propertyName} gives no class. An import cycle can cause that.`,
    );
  }
  return type as Class | undefined;
}
