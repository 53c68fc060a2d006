import { ValidationError } from '../../errors/errors.js';
import { readDocument } from '../../formats/read-document.js';
import { asBodyError, receiveBody } from '../../http/read-body.js';
import { withOwnPrefixes } from '../../hydrator/document/prefixes.js';
import { Source } from '../../hydrator/source.js';
import { isRecord } from '../../metadata/rules.js';
import type { Exchange } from '../exchange.js';

/** Reads and parses a request's body, which must be one object. */
export async function receive({ caller, endpoint, plan }: Exchange): Promise<Source> {
  const { serializer } = caller.setup;
  const { input, format, charset } = await receiveBody(serializer, caller.request, endpoint);
  try {
    const document = readDocument(input, { format, charset, limits: serializer.limits });
    const body = withOwnPrefixes(document, plan);
    if (isRecord(body)) return new Source(body, document.origin, undefined);
    throw new ValidationError([{ path: '', code: 'invalid_type', message: 'The body must be one object.' }]);
  } catch (error) {
    throw asBodyError(error);
  }
}
