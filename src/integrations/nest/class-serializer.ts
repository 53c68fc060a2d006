import { ClassSerializerInterceptor, type ExecutionContext } from '@nestjs/common';
import { DefinitionError } from '../../errors/errors.js';
import { hasSource } from '../../metadata/parts.js';
import { scopeOf, type Serializer } from '../../serializer/serializer.js';
import { enhancersOf, isEnhancer } from './enhancers.js';
import { routeOf, routeOptions, serializeOptionsOf } from './route.js';
import { findWithheld, withholdsAny, type Withholding } from './withheld.js';

/**
 * Refuses the two ways in which `@Hal` and Nest's `ClassSerializerInterceptor` together would send hidden fields.
 * @param own The interceptor of `@Hal`.
 */
export function checkClassSerializer(context: ExecutionContext, globals: readonly unknown[], own: unknown): void {
  const local = enhancersOf(routeOf(context), 'interceptors');
  const route = nameOf(context);
  if (local.findLastIndex(isClassSerializer) > local.lastIndexOf(own)) {
    throw new DefinitionError(
      `On ${route}, ClassSerializerInterceptor runs before @Hal and leaves it a copy with no class, in which nothing ` +
        'is hidden or linked. Take the interceptor off this route, or make it global.',
    );
  }
  if ((globals.some(isClassSerializer) || local.some(isClassSerializer)) && !hasSource('class-transformer')) {
    throw new DefinitionError(
      `On ${route}, @Hal takes the place of ClassSerializerInterceptor and would send what has @Exclude. ` +
        "Call useClassTransformer() of 'represent-hal/class-transformer' at start-up.",
    );
  }
}

/** Refuses a value with a property that only the options of the interceptor or of `@SerializeOptions` hide. */
export function checkWithheld(
  context: ExecutionContext,
  globals: readonly unknown[],
  serializer: Serializer,
  value: unknown,
): void {
  const route = routeOf(context);
  // The innermost interceptor is the one that meets the instances.
  const interceptor = [...globals, ...enhancersOf(route, 'interceptors')].findLast(isClassSerializer);
  if (interceptor === undefined) return;
  const options = { ...(interceptor as { defaultOptions?: Withholding }).defaultOptions, ...serializeOptionsOf(route) };
  const call = routeOptions(route);
  if (!withholdsAny(options) || call.expose !== undefined || call.fields !== undefined) return;
  const withheld = findWithheld(value, call.type, scopeOf(serializer, call), options);
  if (withheld === undefined) return;
  const otherWay =
    withheld.option === 'excludePrefixes' ? '' : ", or call useClassTransformer({ strategy: 'excludeAll' })";
  throw new DefinitionError(
    `On ${nameOf(context)}, @Hal would send ${withheld.property}, which ClassSerializerInterceptor hides by its ` +
      `option '${withheld.option}'. Give the property @Exclude()${otherWay}.`,
  );
}

function nameOf(context: ExecutionContext): string {
  return `${context.getClass().name}.${context.getHandler().name}`;
}

function isClassSerializer(interceptor: unknown): boolean {
  return isEnhancer(interceptor, ClassSerializerInterceptor);
}
