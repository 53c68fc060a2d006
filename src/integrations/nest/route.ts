import type { ExecutionContext } from '@nestjs/common';
import type { RespondOptions } from '../../http/options.js';
import type { BodyTarget, ReadBodyOptions } from '../../http/read-body.js';

/** A controller's method. What its decorators say is kept as metadata on the two. */
export interface Route {
  readonly controller: object;
  readonly method: { readonly name: string };
}

/** What `@HalBody` was given. */
export interface BodyParameter {
  readonly target: BodyTarget;
  readonly options: ReadBodyOptions;
}

/** The metadata key of the options of `@Hal`. */
export const OPTIONS = 'represent-hal:options';

/** The start of the key under which Nest notes a `@Body()` parameter. */
const PLAIN_BODY = '3:';

export function routeOf(context: ExecutionContext): Route {
  return { controller: context.getClass(), method: context.getHandler() };
}

/** The options of `@Hal` on the controller, and over them those on the method. */
export function routeOptions({ controller, method }: Route): RespondOptions {
  return { ...Reflect.getMetadata(OPTIONS, controller), ...Reflect.getMetadata(OPTIONS, method) };
}

export function takesPlainBody(route: Route): boolean {
  return Object.keys(parametersOf(route)).some((key) => key.startsWith(PLAIN_BODY));
}

export function halBodiesOf(route: Route): BodyParameter[] {
  return Object.values(parametersOf(route)).flatMap(({ data }) => data?.halBody ?? []);
}

function parametersOf({ controller, method }: Route): Record<string, { data?: { halBody?: BodyParameter } }> {
  return Reflect.getMetadata('__routeArguments__', controller, method.name) ?? {};
}
