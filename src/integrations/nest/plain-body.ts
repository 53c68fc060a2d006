import type { ExecutionContext } from '@nestjs/common';
import { parse } from 'content-type';
import type { Binding } from '../../http/binding.js';
import { HttpError } from '../../http/http-error.js';
import { BODY_TYPES } from '../../http/read-body.js';
import { isAsyncIterable } from '../../http/streaming.js';
import type { BodyHolder } from '../node/incoming.js';
import { framework } from './platform.js';
import { halBodiesOf, routeOf, takesPlainBody } from './route.js';

/**
 * Parses a HAL body for a method that has Nest's own `@Body()`. Neither platform's parser knows these types, and the
 * method would run with no body.
 */
export async function fillPlainBody(binding: Binding<unknown>, context: ExecutionContext): Promise<void> {
  const route = routeOf(context);
  if (!takesPlainBody(route)) return;
  const request = context.switchToHttp().getRequest<BodyHolder>();
  const view = framework.view(request);
  const { type } = parse(view.header('content-type') ?? '');
  const known = Object.values(BODY_TYPES).some((types) => types.includes(type));
  if (!known || !isAsyncIterable(view.body())) return;
  if (BODY_TYPES.json.includes(type)) request.body = await binding.readPlain(request);
  else if (halBodiesOf(route).length === 0) {
    // Only a class can tell which text is a number, and which single element a list.
    const accept = BODY_TYPES.json.join(', ');
    throw new HttpError(415, `A body of type '${type}' cannot be read here. Known types: ${accept}.`, {
      headers: { [view.method === 'PATCH' ? 'accept-patch' : 'accept']: accept },
    });
  }
}
