import type { ExecutionContext } from '@nestjs/common';
import type { RespondOptions } from '../../http/options.js';
import type { PagingOptions } from '../../http/request/paging.js';
import type { BodyTarget, ReadBodyOptions } from '../../http/body/read-body.js';
import type { Target } from '../../metadata/value-type.js';
import type { Withholding } from './withheld.js';

/** A controller's method. What its decorators say is kept as metadata on the two. */
export interface NestRoute {
  readonly controller: object;
  readonly method: { readonly name: string };
}

/** What the decorator of a parameter was given. */
export interface ParameterNote {
  readonly halBody?: { readonly target: BodyTarget; readonly options: ReadBodyOptions };
  readonly halPaging?: PagingOptions;
}

/** The metadata key of the options of `@Hal`. */
export const OPTIONS = 'represent-hal:options';

/** The metadata key of Nest's `@SerializeOptions`. */
const SERIALIZE_OPTIONS = 'class_serializer:options';

/** The start of the key under which Nest notes a `@Body()` parameter. */
const PLAIN_BODY = '3:';

export function routeOf(context: ExecutionContext): NestRoute {
  return { controller: context.getClass(), method: context.getHandler() };
}

export function hasHal({ controller, method }: NestRoute): boolean {
  return Reflect.hasMetadata(OPTIONS, controller) || Reflect.hasMetadata(OPTIONS, method);
}

/** The options of `@Hal` on the controller, and over them those on the method. */
export function routeOptions(route: NestRoute): RespondOptions {
  const { controller, method } = route;
  // `@SerializeOptions({ type })` is how a route that returns plain rows says what to hide in them.
  const { type } = serializeOptionsOf(route);
  return {
    ...(type && { type }),
    ...Reflect.getMetadata(OPTIONS, controller),
    ...Reflect.getMetadata(OPTIONS, method),
  };
}

/** What Nest's `@SerializeOptions` was given on the method, or else on the controller. */
export function serializeOptionsOf({ controller, method }: NestRoute): Withholding & { type?: Target } {
  return Reflect.getMetadata(SERIALIZE_OPTIONS, method) ?? Reflect.getMetadata(SERIALIZE_OPTIONS, controller) ?? {};
}

export function takesPlainBody(route: NestRoute): boolean {
  return Object.keys(parametersOf(route)).some((key) => key.startsWith(PLAIN_BODY));
}

/** What a route's `@HalBody` or `@HalPaging` was given, if it has one. */
export function noteOf<Key extends keyof ParameterNote>(route: NestRoute, key: Key): ParameterNote[Key] {
  return Object.values(parametersOf(route)).find(({ data }) => data?.[key])?.data?.[key];
}

/** The class of a body, or of each of its items. */
export function itemTargetOf(target: BodyTarget): { item: Target; list: boolean } {
  const list = 'kind' in target && target.kind === 'list';
  return { item: list ? (target as { item: () => Target }).item() : (target as Target), list };
}

function parametersOf({ controller, method }: NestRoute): Record<string, { data?: ParameterNote }> {
  return Reflect.getMetadata('__routeArguments__', controller, method.name) ?? {};
}
