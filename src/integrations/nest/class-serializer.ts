import { ClassSerializerInterceptor, type ExecutionContext } from '@nestjs/common';
import { DefinitionError } from '../../errors/errors.js';
import { hasSource } from '../../metadata/parts.js';
import { enhancersOf, isEnhancer } from './enhancers.js';
import { routeOf } from './route.js';

/**
 * Refuses the two ways in which `@Hal` and Nest's `ClassSerializerInterceptor` together would send hidden fields.
 * @param own The interceptor of `@Hal`.
 */
export function checkClassSerializer(context: ExecutionContext, globals: readonly unknown[], own: unknown): void {
  const local = enhancersOf(routeOf(context), 'interceptors');
  const route = `${context.getClass().name}.${context.getHandler().name}`;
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

function isClassSerializer(interceptor: unknown): boolean {
  return isEnhancer(interceptor, ClassSerializerInterceptor);
}
