import { ALL_FORMATS } from '../../http/negotiate.js';
import { BODY_TYPES } from '../../http/read-body.js';
import type { Method } from '../../metadata/route-definition.js';
import { inputOf, isHandled } from '../endpoint.js';
import { byMediaType, schemasOf, type Described, type Json } from './bodies.js';
import { parametersOf } from './parameters.js';
import { responsesOf } from './responses.js';

const VERBS: Readonly<Record<Method, string>> = {
  GET: 'Read',
  POST: 'Create',
  PUT: 'Replace',
  PATCH: 'Change',
  DELETE: 'Delete',
};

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
  const { endpoint } = described;
  const input = inputOf(endpoint, method);
  if (input === null) return undefined;
  const { formats = ALL_FORMATS } = endpoint;
  const isDeclared = endpoint.actions[method]?.input !== undefined;
  // What a custom action declares is read as a new object, even in a PATCH.
  const isPatch = method === 'PATCH' && !isDeclared;
  // What a handler takes is its own affair.
  const schemas =
    isHandled(endpoint, method) && !isDeclared
      ? { json: { type: 'object', additionalProperties: true } }
      : schemasOf(described, input, isPatch ? 'patch' : 'input');
  const types = formats.flatMap((format) => BODY_TYPES[format].slice(0, 2));
  if (isPatch && formats.includes('json')) types.unshift('application/merge-patch+json');
  return { required: true, content: byMediaType(types, schemas) };
}
