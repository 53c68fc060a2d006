import { mediaTypesOf } from '../../http/body/body-types.js';
import { offersOf } from '../../http/request/negotiate.js';
import { titleOf } from '../../http/problems/status-titles.js';
import type { Method } from '../../metadata/routes/route-options.js';
import { listOf } from '../../metadata/value-type.js';
import type { DeclaredAction } from '../options.js';
import type { Caller } from '../request/caller.js';
import { respondOptions } from '../request/exchange.js';
import { inputOf, type Endpoint } from '../setup/endpoint.js';
import { byContentType, inJson, schemaOf, type BodySchema, type Described, type Json } from './bodies.js';

const TEXT = { schema: { type: 'string' } };

/** The responses of one operation. */
export function responsesOf(described: Described, method: Method | 'OPTIONS'): Json {
  const { caller, endpoint } = described;
  const { authorize, scope } = caller.setup.options;
  const writes = method !== 'GET' && method !== 'OPTIONS';
  const hasBody = writes && inputOf(endpoint, method) !== null;
  const statuses = [
    (hasBody || endpoint.collection) && 400,
    (authorize !== undefined || (writes && scope !== undefined)) && 403,
    (!endpoint.collection || endpoint.keys.size > 0) && 404,
    writes && 409,
    method !== 'OPTIONS' && 412,
    ...(hasBody ? [413, 415, 422] : []),
  ].filter((status) => status !== false);
  const action = endpoint.actions[method];
  return {
    ...(action ? customSuccess(described, action) : successOf(described, method)),
    304: method === 'GET' ? { description: 'Not modified' } : undefined,
    ...Object.fromEntries(statuses.map((status) => [status, problem(caller, titleOf(status), endpoint)])),
    default: problem(caller, 'Any other error', endpoint),
  };
}

function successOf(described: Described, method: string): Json {
  if (method === 'DELETE') return { 204: { description: 'Deleted' } };
  const { caller, endpoint } = described;
  const { collection, type, rel } = endpoint;
  const paged = collection && method === 'GET';
  const schema = schemaOf(described, paged ? listOf(() => type) : type, 'output', rel);
  const content = offeredContent(caller, schema, endpoint);
  if (method === 'POST') return { 201: { description: 'Created', headers: { ETag: TEXT, Location: TEXT }, content } };
  return { 200: { description: paged ? 'One page' : 'The resource', headers: { ETag: TEXT }, content } };
}

function customSuccess(described: Described, { output, status }: DeclaredAction): Json {
  const description = 'Success';
  if (output === undefined) return { [status ?? '2XX']: { description } };
  if (output === null) return { [status ?? 204]: { description } };
  const content = offeredContent(described.caller, schemaOf(described, output, 'output'), described.endpoint);
  return { [status ?? 200]: { description, headers: status === 201 ? { Location: TEXT } : undefined, content } };
}

export function rootOperation(caller: Caller): Json {
  const text = { type: 'string' };
  const attributes = { href: text, templated: { type: 'boolean' }, title: text, type: text };
  const link = { type: 'object', properties: attributes, required: ['href'] };
  const properties = { title: text, _links: { type: 'object', additionalProperties: link } };
  const content = offeredContent(caller, inJson({ type: 'object', properties, required: ['_links'] }));
  return {
    summary: 'Links to the collections',
    responses: { 200: { description: 'The root', content }, default: problem(caller, 'Any error') },
  };
}

function offeredContent({ setup }: Caller, schema: BodySchema, endpoint?: Endpoint): Json {
  const types = offersOf(respondOptions(setup, endpoint), setup.serializer.mediaTypes).map(
    ({ mediaType }) => mediaType,
  );
  return byContentType(setup, types, schema);
}

function problem({ setup }: Caller, description: string, endpoint?: Endpoint): Json {
  if (setup.options.errorFormat) return { description };
  const schema = { $ref: '#/components/schemas/Problem' };
  const syntaxes = mediaTypesOf(setup.serializer.mediaTypes, endpoint?.formats).flatMap(({ syntax }) => syntax ?? []);
  // An error is written in JSON where the route has only formats of the application's.
  const content = (syntaxes.length > 0 ? syntaxes : ['json']).map((syntax) => [
    `application/problem+${syntax}`,
    { schema: inJson(schema)(syntax, true) },
  ]);
  return { description, content: Object.fromEntries(content) as Json };
}
