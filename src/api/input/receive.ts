import { isRecord } from '../../data/members.js';
import { ValidationError } from '../../errors/errors.js';
import { readDocument } from '../../formats/read-document.js';
import { asBodyError, receiveBody } from '../../http/body/read-body.js';
import { withOwnPrefixes } from '../../hydrator/document/prefixes.js';
import { Source } from '../../hydrator/source.js';
import type { Plan } from '../../plan/plan.js';
import type { Exchange } from '../request/exchange.js';

/** A request's body, and the plan of the route's class by which it is read. */
export interface Received {
  readonly source: Source;
  readonly plan: Plan;
}

/** Reads and parses a request's body, which must be one object. */
export async function receive({ caller, endpoint }: Exchange): Promise<Received> {
  const { serializer } = caller.setup;
  const { limits, mediaTypes } = serializer;
  const { input, format, charset, plain } = await receiveBody(serializer, caller.request, endpoint);
  const plan = caller.plan(endpoint, endpoint.type, plain);
  try {
    const document = readDocument(input, { format, mediaTypes, charset, limits, generic: !plan.scope.hal });
    const body = withOwnPrefixes(document, plan);
    if (isRecord(body)) return { source: new Source(body, document.traits, undefined), plan };
    throw new ValidationError([{ path: '', code: 'invalid_type', message: 'The body must be one object.' }]);
  } catch (error) {
    throw asBodyError(error);
  }
}
