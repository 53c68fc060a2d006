import { RequestMethod } from '@nestjs/common';
import { Collection } from '../../../builder/collection.js';
import { arrayOf, defined, type JsonSchema } from '../../../describe/json-schema.js';
import type { AdapterOptions } from '../../binding.js';
import { offersOf } from '../../../http/request/negotiate.js';
import type { PagingOptions } from '../../../http/request/paging.js';
import type { Target } from '../../../metadata/value-type.js';
import { Resource } from '../../../resource/resource.js';
import type { HalSerializer } from '../../../serializer/hal-serializer.js';
import { PAGE_PARAMETERS } from '../../../serializer/pages.js';
import { scopeOf } from '../../../serializer/serializer.js';
import { itemTargetOf, noteOf, type NestRoute } from '../route.js';
import { pluginNotes, documentedTypeOf, type Documented } from './api-properties.js';
import { COMPONENTS, type HalModels } from './hal-models.js';

/** A route and what describing it takes. */
export interface SwaggerOperation {
  readonly route: NestRoute;
  readonly serializer: HalSerializer;
  /** Those of the module, and over them those of `@Hal`. */
  readonly options: AdapterOptions<never> & { problems?: boolean };
  readonly models: HalModels;
  /** Gives a schema as the document is to have it. */
  publish(schema: JsonSchema): JsonSchema;
}

/** Responses by status, as `@ApiResponse` notes them. */
export type Responses = Record<string, Documented>;

export const PROBLEM = 'HalProblem';

/** The declared responses of a `@Hal` route, with the content that is really sent. */
export function responsesOf(operation: SwaggerOperation, declared: Responses): Responses {
  const { route, options } = operation;
  const verb: RequestMethod = Reflect.getMetadata('method', route.method);
  const usual: number = Reflect.getMetadata('__httpCode__', route.method) ?? (verb === RequestMethod.POST ? 201 : 200);
  const responses = { ...declared };
  if (!Object.keys(declared).some(isSuccess) && !declared.default?.type) {
    responses[options.status ?? usual] = {
      description: '',
      type: pluginNotes(route.controller)[route.method.name]?.type,
    };
  }
  const problems = options.problems !== false && options.errorFormat === undefined;
  if (problems) responses.default ??= { description: 'An error' };
  const entries = Object.entries(responses).flatMap(([status, response]): [string, Documented][] => {
    if (response.content || response.schema || /^(?:204|205|3..)$/.test(status)) return [[status, response]];
    if (!isSuccess(status) && !(status === 'default' && response.type)) {
      return [[status, problems && !response.type ? { ...response, content: problemContent(operation) } : response]];
    }
    const { example, examples, ...rest } = defined<Documented>({ ...response, type: undefined, nullable: undefined });
    const schema = successSchema(operation, response);
    const json = defined({ schema: operation.publish(schema ?? {}), example, examples });
    const content = offersOf(options, operation.serializer.mediaTypes).map(({ mediaType }) => [
      mediaType,
      hasSchema(mediaType, options) ? json : {},
    ]);
    const success: [string, Documented] = [status, { ...rest, content: Object.fromEntries(content) }];
    const mayBeEmpty = !schema && status === '200' && verb !== RequestMethod.GET && !declared[204];
    return mayBeEmpty ? [success, ['204', { description: 'No content' }]] : [success];
  });
  return Object.fromEntries(entries);
}

/** The declared parameters, with those that `@HalBody` and `@HalPaging` read. */
export function parametersOf(operation: SwaggerOperation, declared: readonly Documented[]): Documented[] {
  const { route, serializer, options, models } = operation;
  const paging = noteOf(route, 'halPaging');
  const added = paging ? pagingParameters(serializer, { ...options.paging, ...paging }) : [];
  const parameters = [...declared, ...added.filter(({ name }) => !declared.some((own) => own.name === name))];
  const body = noteOf(route, 'halBody');
  const stated = declared.find((parameter) => parameter.in === 'body');
  if (!body || stated?.schema) return parameters;
  const { view, version, expose } = { ...options, ...body.options };
  const { item, list } = itemTargetOf(body.target);
  const one = models.one(scopeOf(serializer, { view, version }).plan(item), 'input', expose);
  const schema = operation.publish(list ? arrayOf(one) : one);
  // Swagger leaves the schema of a parameter alone only if its type is a scalar.
  const own = { required: true, ...stated, in: 'body', type: String, isArray: undefined, schema };
  return [...parameters.filter((parameter) => parameter !== stated), own];
}

function isSuccess(status: string): boolean {
  return status.startsWith('2');
}

/** Whether a media type is written as HAL JSON, which the schemas describe. */
function hasSchema(mediaType: string, { generic }: SwaggerOperation['options']): boolean {
  return mediaType === 'application/hal+json' || (mediaType === 'application/json' && !generic);
}

function successSchema(
  { route, serializer, options, models }: SwaggerOperation,
  response: Documented,
): JsonSchema | undefined {
  const { prototype } = route.controller as { prototype: object };
  const declared = documentedTypeOf(response);
  const returned = documentedTypeOf({ type: Reflect.getMetadata('design:returntype', prototype, route.method.name) });
  const paged = noteOf(route, 'halPaging') !== undefined || [declared.target, returned.target].includes(Collection);
  const list = paged || declared.list || returned.plain.type === 'array';
  const target = [options.type, declared.target, returned.target].find(isModel);
  if (!target) return list ? { type: 'object' } : declared.plain.type ? declared.plain : undefined;
  const plan = scopeOf(serializer, { view: options.view, version: options.version }).plan(target);
  return list ? models.page(plan, options.expose) : models.one(plan, 'output', options.expose);
}

/** These stand for a value of a class that they do not name. */
function isModel(target: unknown): target is Target {
  const wrapper = typeof target === 'function' && 'subscribe' in (target.prototype ?? {});
  return target !== undefined && target !== Collection && target !== Resource && !wrapper;
}

function problemContent(operation: SwaggerOperation): Record<string, object> {
  return { 'application/problem+json': { schema: operation.publish({ $ref: COMPONENTS + PROBLEM }) } };
}

function pagingParameters(serializer: HalSerializer, options: PagingOptions): Documented[] {
  const { by, defaultLimit = 20, maxLimit = serializer.limits.pageSize } = options;
  const names = { ...PAGE_PARAMETERS, ...options.parameters };
  const schemas = {
    page: { type: 'integer', minimum: 1 },
    offset: { type: 'integer', minimum: 0 },
    cursor: { type: 'string' },
    limit: { type: 'integer', minimum: 1, maximum: maxLimit, default: Math.min(defaultLimit, maxLimit) },
  };
  const used = [...(by ? [by] : (['page', 'offset'] as const)), 'limit' as const];
  return used.map((key) => ({ name: names[key], in: 'query', required: false, schema: schemas[key] }));
}
