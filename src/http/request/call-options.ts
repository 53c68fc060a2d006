import type { SerializeOptions } from '../../serializer/options.js';
import type { HalSerializer } from '../../serializer/hal-serializer.js';
import { baseUrlOf } from './base-url.js';
import type { RespondOptions } from '../options.js';
import { queryOf, type RequestView } from './request-view.js';

/** The options of the serializer's call for one request. A serializer ignores those that concern HTTP. */
export function callOptions(
  serializer: HalSerializer,
  request: RequestView,
  options: RespondOptions,
): SerializeOptions {
  const call: SerializeOptions = { ...options, format: undefined, baseUrl: baseUrlOf(serializer, request, options) };
  if (!options.select) return call;
  const query = queryOf(request);
  if (query.has('fields')) call.fields = query.getAll('fields').join();
  if (query.has('embed')) call.embed = query.getAll('embed').join();
  return call;
}
