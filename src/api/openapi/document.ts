import { isRecord } from '../../data/members.js';
import { SchemaSet } from '../../describe/schema-set.js';
import { respond } from '../../http/respond.js';
import type { Representation } from '../../http/response/representation.js';
import { templateOf } from '../../metadata/routes/route-pattern.js';
import type { Caller } from '../request/caller.js';
import { respondOptions } from '../request/exchange.js';
import { paramsOf, type Endpoint } from '../setup/endpoint.js';
import { commonSchemas, type Json } from './bodies.js';
import { operationOf } from './operation.js';
import { rootOperation } from './responses.js';
import { XmlSchemas } from './xml-schemas.js';

export const OPENAPI_TYPE = 'application/vnd.oai.openapi+json';

const COMPONENTS = '#/components/schemas/';

export function answerOpenApi(caller: Caller): Promise<Response> {
  const { setup, incoming } = caller;
  const body = JSON.stringify(openApiOf(caller));
  // The plain JSON offers are replaced: this document is not HAL, and must not go through a serializer.
  const representations = [OPENAPI_TYPE, 'application/json'].map((mediaType): Representation => ({
    mediaType,
    name: 'json',
    render: () => ({ body }),
  }));
  const options = { ...respondOptions(setup), formats: [], representations: representations.toReversed() };
  return respond(setup.serializer, incoming, body, options);
}

/** The OpenAPI 3.1 document for one caller, whose views decide which properties and filters it names. */
function openApiOf(caller: Caller): Json {
  const { options, serializer, endpoints } = caller.setup;
  const schemas = new SchemaSet(COMPONENTS);
  const xmlSchemas = new XmlSchemas(COMPONENTS, schemas.definitions);
  // Taken first, so that a class of the same name gives way.
  Object.assign(schemas.definitions, commonSchemas());
  const paths: Record<string, Json> = {};
  const firsts = new Map<string, Endpoint>();
  for (const endpoint of endpoints) {
    // OpenAPI takes paths that differ only in the names of their parameters for one.
    const form = pathKeyOf(endpoint).replace(/\{\w+\}/g, '{}');
    const first = firsts.get(form) ?? endpoint;
    firsts.set(form, first);
    const item = (paths[pathKeyOf(first)] ??= {});
    for (const method of endpoint.actions.OPTIONS ? ([...endpoint.methods, 'OPTIONS'] as const) : endpoint.methods) {
      item[method.toLowerCase()] ??= operationOf({ caller, endpoint, schemas, xmlSchemas }, method, paramsOf(first));
    }
  }
  const document = {
    openapi: '3.1.0',
    info: { title: options.title ?? 'API', version: serializer.options.version ?? '1' },
    servers: [{ url: caller.base || '/' }],
    paths: { '/': { get: rootOperation(caller) }, ...paths },
    components: { schemas: schemas.definitions },
  };
  return overlaid(document, options.openapi || {}) as Json;
}

function pathKeyOf({ segments }: Endpoint): string {
  return templateOf(segments.map((segment) => ({ ...segment, rest: false })));
}

function overlaid(ours: unknown, theirs: unknown): unknown {
  if (!isRecord(ours) || !isRecord(theirs)) return theirs;
  return {
    ...ours,
    ...Object.fromEntries(Object.entries(theirs).map(([key, value]) => [key, overlaid(ours[key], value)])),
  };
}
