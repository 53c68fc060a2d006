import { SerializationError } from '../errors/errors.js';
import type { Limits } from '../errors/limits.js';
import type { MediaType } from '../formats/media-types/media-type.js';
import { isResource, type Resource } from '../resource/resource.js';
import { HalSerializer } from './hal-serializer.js';
import type { CommonOptions } from './options.js';

/** How `stringifyHal` writes. */
export interface StringifyOptions extends Pick<CommonOptions, 'format' | 'pretty' | 'typed'> {
  limits?: Partial<Limits>;
  /** More formats that `format` may name. */
  mediaTypes?: readonly MediaType[];
}

let standard: HalSerializer | undefined;

/** Writes a `Resource` as JSON or XML. An instance in its state is written by its definition. */
export function stringifyHal(resource: Resource, options: StringifyOptions = {}): string {
  if (!isResource(resource)) {
    throw new SerializationError(
      'not_a_resource',
      'stringifyHal takes a Resource. For other values, use a HalSerializer.',
    );
  }
  const { limits, mediaTypes, format, pretty, typed } = options;
  const serializer =
    (limits ?? mediaTypes) ? new HalSerializer({ limits, mediaTypes }) : (standard ??= new HalSerializer());
  return serializer.serialize(resource, { format, pretty, typed });
}
