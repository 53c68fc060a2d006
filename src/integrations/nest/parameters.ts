import {
  createParamDecorator,
  type CanActivate,
  type ExecutionContext,
  type PipeTransform,
  type Type,
} from '@nestjs/common';
import { DefinitionError } from '../../errors/errors.js';
import type { Binding } from '../../http/binding.js';
import type { PagingOptions } from '../../http/paging.js';
import type { BodyTarget, ReadBodyOptions } from '../../http/read-body.js';
import { fillPlainBody } from './plain-body.js';
import { routeOf, routeOptions, type BodyParameter } from './route.js';

type Read = (binding: Binding<unknown>, context: ExecutionContext) => unknown;

const bindings = new WeakMap<object, Binding<unknown>>();

/**
 * A parameter decorator can have nothing injected, so this guard leaves the binding for it. A pipe would come too late:
 * global pipes run first, and must see the value.
 */
export function bindingGuard(binding: Binding<unknown>): CanActivate {
  return {
    async canActivate(context) {
      if (context.getType() !== 'http') return true;
      bindings.set(context.switchToHttp().getRequest(), binding);
      await fillPlainBody(binding, context);
      return true;
    },
  };
}

const parameter = createParamDecorator(({ read }: { read: Read; halBody?: BodyParameter }, context) => {
  const binding = bindings.get(context.switchToHttp().getRequest());
  if (binding) return read(binding, context);
  throw new DefinitionError('@HalBody and @HalPaging need HalModule.forRoot in the imports of the application.');
});

/** The request's body as an instance, in the view and version of the route's `@Hal`. `pipes` get that instance. */
export function HalBody(
  target: BodyTarget,
  options: ReadBodyOptions = {},
  ...pipes: (PipeTransform | Type<PipeTransform>)[]
): ParameterDecorator {
  const read: Read = (binding, context) =>
    binding.readBody(context.switchToHttp().getRequest(), target, options, routeOptions(routeOf(context)));
  return parameter({ read, halBody: { target, options } }, ...pipes);
}

/** The page that the request asks for, as by `readPaging`. */
export function HalPaging(options?: PagingOptions): ParameterDecorator {
  const read: Read = (binding, context) => binding.readPaging(context.switchToHttp().getRequest(), options);
  return parameter({ read });
}
