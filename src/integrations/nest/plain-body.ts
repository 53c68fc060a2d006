import type { ExecutionContext } from '@nestjs/common';
import { parse } from 'content-type';
import type { Binding } from '../binding.js';
import { readerOf } from '../../http/body/body-types.js';
import { unsupportedType } from '../../http/body/read-body.js';
import { isUnread } from '../../http/body/body-content.js';
import type { RequestView } from '../../http/request/request-view.js';
import type { BodyHolder } from '../node/incoming.js';
import { framework } from './platform.js';
import { noteOf, routeOf, takesPlainBody } from './route.js';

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
  const { mediaTypes } = binding.serializer;
  const reader = readerOf(type, mediaTypes);
  // Plain JSON is the platform's to parse, or the application has turned that off.
  if (!reader || type === 'application/json' || isBodiless(view) || !isUnread(view.body())) return;
  // In a format that has only text, it takes a class to tell a number, or a list of one.
  const exact = mediaTypes.filter(({ textOnly, loneItems }) => !textOnly && !loneItems);
  if (exact.includes(reader)) request.body = await binding.readPlain(request);
  else if (!noteOf(route, 'halBody')) throw unsupportedType(view, type, exact);
}

/** Some clients send a `Content-Type` with every request. HTTP/2 need not announce a body, so the method counts too. */
function isBodiless(view: RequestView): boolean {
  const announced = view.header('content-length') ?? view.header('transfer-encoding');
  return announced === undefined && !['POST', 'PUT', 'PATCH'].includes(view.method);
}
