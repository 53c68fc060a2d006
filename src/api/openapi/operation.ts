import { bodyTypesOf, mediaTypesOf } from '../../http/body/body-types.js';
import type { Method } from '../../metadata/routes/route-options.js';
import { inputOf, isHandled } from '../setup/endpoint.js';
import { byContentType, inJson, schemaOf, type Described, type Json } from './bodies.js';
import { parametersOf } from './parameters.js';
import { responsesOf } from './responses.js';

const VERBS: Readonly<Record<Method, string>> = {
  GET: 'Read',
  POST: 'Create',
  PUT: 'Replace',
  PATCH: 'Change',
  DELETE: 'Delete',
};

const MERGE_PATCH = 'application/merge-patch+json';

/** Content types that are read, but that a new client has no reason to send. */
const UNLISTED = [MERGE_PATCH, 'application/prs.hal-forms+json', 'text/xml'];

/** @param names What the path calls the route's parameters, in order. */
export function operationOf(described: Described, method: Method | 'OPTIONS', names: readonly string[]): Json {
  const { caller, endpoint } = described;
  const plan = caller.plan(endpoint);
  const action = endpoint.actions[method];
  const noun = endpoint.collection && method !== 'POST' ? endpoint.rel : (plan.definition.title ?? plan.name);
  const parameters = parametersOf(described, method, names);
  return {
    operationId: `${method.toLowerCase()}_${endpoint.name}`,
    summary: action ? (action.summary ?? endpoint.title ?? endpoint.name) : `${VERBS[method as Method]} ${noun}`,
    tags: [plan.name],
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: method === 'OPTIONS' ? undefined : requestBodyOf(described, method),
    responses: responsesOf(described, method),
  };
}

function requestBodyOf(described: Described, method: Method): Json | undefined {
  const { caller, endpoint } = described;
  const input = inputOf(endpoint, method);
  if (input === null) return undefined;
  const isDeclared = endpoint.actions[method]?.input !== undefined;
  // What a custom action declares is read as a new object, even in a PATCH.
  const isPatch = method === 'PATCH' && !isDeclared;
  // What a handler takes is its own affair.
  const schema =
    isHandled(endpoint, method) && !isDeclared
      ? inJson({ type: 'object', additionalProperties: true })
      : schemaOf(described, input, isPatch ? 'patch' : 'input');
  const all = bodyTypesOf(mediaTypesOf(caller.setup.serializer.mediaTypes, endpoint.formats));
  const types = [
    ...all.filter((type) => isPatch && type === MERGE_PATCH),
    ...all.filter((type) => !UNLISTED.includes(type)),
  ];
  return { required: true, content: byContentType(caller.setup, types, schema) };
}
