import { TransformationType, type ClassTransformOptions, type TransformMetadata } from 'class-transformer';
import type { PropertyDefinition } from '../../metadata/definition.js';
import { applies, numberOf, type Call } from './groups-and-versions.js';

const { CLASS_TO_PLAIN: OUT, PLAIN_TO_CLASS: IN } = TransformationType;

/** One property, with what its decorators say for each direction. */
interface Decorated {
  readonly key: string;
  /** Its accessor or method. */
  readonly member: PropertyDescriptor | undefined;
  readonly exposed: { readonly out: boolean; readonly in: boolean };
  readonly transforms: { readonly out: readonly TransformMetadata[]; readonly in: readonly TransformMetadata[] };
  /** What its `@Type` does to input, where no type of this package does the same. */
  readonly conversion: ((value: unknown) => unknown) | undefined;
  /** What its `@Type` does to the result of the transforms for output. */
  readonly settle: ((value: unknown) => unknown) | undefined;
}

type Run = (value: unknown, obj: unknown) => unknown;

/** Adds the transforms that class-transformer would run in this call. */
export function withTransforms(property: PropertyDefinition, decorated: Decorated, call: Call): PropertyDefinition {
  const { key, transforms, conversion, settle = (value) => value } = decorated;
  const options: ClassTransformOptions = {
    groups: call.views.length > 0 ? [...call.views] : undefined,
    version: call.version === undefined ? undefined : numberOf(call.version),
  };
  const chain = (all: readonly TransformMetadata[], type: TransformationType): Run | undefined => {
    const active = all.filter((one) => applies(one.options ?? {}, call));
    if (active.length === 0) return undefined;
    return (initial, obj) =>
      active.reduce((value, { transformFn }) => transformFn({ value, key, obj, type, options }), initial);
  };
  const [outward, inward] = [chain(transforms.out, OUT), chain(transforms.in, IN)];
  return {
    ...property,
    ...(outward && writing(property, decorated, (value, obj) => settle(outward(value, obj)))),
    ...((inward ?? conversion) && !property.deserialize && reading(decorated, inward)),
  };
}

/** A getter, not `serialize`: these transforms also run on null and undefined, and often compute from the object. */
function writing(
  { getter, setter }: PropertyDefinition,
  { key, member, exposed }: Decorated,
  run: Run,
): PropertyDefinition {
  if (typeof getter === 'function') return { getter: (object, context) => run(getter(object, context), object) };
  if (getter !== undefined) return {};
  const set = (object: unknown, value: unknown): boolean => Reflect.set(object as object, key, value);
  return {
    getter: (object) => {
      if (!exposed.out && !Object.prototype.propertyIsEnumerable.call(object, key)) return undefined;
      const value: unknown = Reflect.get(object as object, key);
      const result = run(value, object);
      return result === value && typeof value === 'function' ? value.call(object) : result;
    },
    setter: setter ?? (member && !member.set ? undefined : set),
  };
}

function reading({ exposed, conversion }: Decorated, run: Run = (value) => value): PropertyDefinition {
  const transform: Run = (value, input) => {
    if (value !== null && value !== undefined) return run(conversion ? conversion(value) : value, input);
    try {
      return run(value, input);
    } catch (error) {
      // Many a transform is written for a value that is there, such as `value.trim()`.
      if (error instanceof TypeError) return value;
      throw error;
    }
  };
  return { deserialize: (value) => transform(value, {}), fromInput: { transform, whenAbsent: exposed.in } };
}
