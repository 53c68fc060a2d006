import {
  createParamDecorator,
  type CanActivate,
  type ExecutionContext,
  type PipeTransform,
  type Type,
} from '@nestjs/common';
import { DefinitionError } from '../../errors/errors.js';
import type { Binding } from '../binding.js';
import type { PagingOptions } from '../../http/request/paging.js';
import type { BodyTarget, ReadBodyOptions } from '../../http/body/read-body.js';
import { fillPlainBody } from './plain-body.js';
import { itemTargetOf, routeOf, routeOptions, type ParameterNote } from './route.js';
import { hasRules } from './validation/ruled.js';
import { readValidated } from './validation/validate-body.js';
import type { PipeFinder } from './validation/validation-pipes.js';

/** What the parameters of a route need of their application. */
interface Application {
  readonly binding: Binding<unknown>;
  readonly findPipes: PipeFinder;
  readonly unknown: ReadBodyOptions['unknown'];
}

type Read = (application: Application, context: ExecutionContext) => unknown;

const applications = new WeakMap<object, Application>();

/**
 * A parameter decorator can have nothing injected, so this guard leaves for it what it needs. A pipe would come too
 * late: global pipes run first, and must see the value.
 */
export function parameterGuard(application: Application): CanActivate {
  return {
    async canActivate(context) {
      if (context.getType() !== 'http') return true;
      applications.set(context.switchToHttp().getRequest(), application);
      await fillPlainBody(application.binding, context);
      return true;
    },
  };
}

const parameter = createParamDecorator(({ read }: ParameterNote & { read: Read }, context) => {
  const application = applications.get(context.switchToHttp().getRequest());
  if (application) return read(application, context);
  throw new DefinitionError('@HalBody and @HalPaging need HalModule.forRoot in the imports of the application.');
});

/**
 * The request's body as an instance, in the view and version of the route's `@Hal`. Each `ValidationPipe` that applies
 * to the route checks it, and `pipes` get that instance.
 */
export function HalBody(
  target: BodyTarget,
  options: ReadBodyOptions = {},
  ...pipes: (PipeTransform | Type<PipeTransform>)[]
): ParameterDecorator {
  const read: Read = ({ binding, findPipes, unknown }, context) => {
    const route = routeOf(context);
    const checks = hasRules(itemTargetOf(target).item) ? findPipes(route, pipes) : [];
    const request: unknown = context.switchToHttp().getRequest();
    return readValidated(checks, unknown, (defaults) =>
      binding.readBody(request, target, { ...defaults, ...options }, routeOptions(route)),
    );
  };
  return parameter({ read, halBody: { target, options } }, ...pipes);
}

/** The page that the request asks for, as by `readPaging`. */
export function HalPaging(options: PagingOptions = {}): ParameterDecorator {
  const read: Read = ({ binding }, context) => binding.readPaging(context.switchToHttp().getRequest(), options);
  return parameter({ read, halPaging: options });
}
