import type { Type } from '@nestjs/common';
import { MetadataScanner } from '@nestjs/core';
import { commonSchemas } from '../../../api/openapi/bodies.js';
import type { JsonSchema } from '../../../describe/json-schema.js';
import type { HalSerializer } from '../../../serializer/hal-serializer.js';
import { scopeOf } from '../../../serializer/serializer.js';
import { hasHal, noteOf, OPTIONS, routeOptions, type NestRoute } from '../route.js';
import type { Documented } from './api-properties.js';
import { COMPONENTS, HalModels } from './hal-models.js';
import { inOpenApi3 } from './openapi-3.js';
import { parametersOf, PROBLEM, responsesOf, type SwaggerOperation, type Responses } from './operation.js';

// `@nestjs/swagger` makes its document from metadata, so it need not be imported, or be installed at all.
const RESPONSES = 'swagger/apiResponse';
const PARAMETERS = 'swagger/apiParameters';
const CONSUMES = 'swagger/apiConsumes';
const EXTRA_MODELS = 'swagger/apiExtraModels';

type Describer = Pick<SwaggerOperation, 'serializer' | 'options' | 'models'>;

/**
 * Makes Swagger's document show what `@Hal` sends and `@HalBody` reads. Nothing is worked out until Swagger comes to a
 * controller and calls the first of its extra models, which may be a function named `type`.
 */
export function describeControllers(
  controllers: readonly Type[],
  serializer: HalSerializer,
  options: SwaggerOperation['options'],
): void {
  const setup = { serializer, options, models: new HalModels() };
  for (const controller of controllers) {
    const routes = routesOf(controller);
    if (routes.length === 0) continue;
    const type = (): Type => describeRoutes(setup, routes);
    Reflect.defineMetadata(EXTRA_MODELS, [type, ...extraModelsOf(setup, controller, routes)], controller);
    if (!Reflect.hasMetadata(OPTIONS, controller)) continue;
    // Swagger reads a controller's own responses first. Each route takes the successes over.
    const errors = Object.entries(declared<Responses>(RESPONSES, controller) ?? {}).filter(
      ([status]) => status[0] !== '2',
    );
    Reflect.defineMetadata(RESPONSES, Object.fromEntries(errors), controller);
  }
}

function routesOf(controller: Type): NestRoute[] {
  const prototype = controller.prototype as Record<string, NestRoute['method']>;
  return new MetadataScanner()
    .getAllMethodNames(prototype)
    .map((name) => ({ controller, method: prototype[name] as NestRoute['method'] }))
    .filter(({ method }) => Reflect.hasMetadata('path', method))
    .filter(({ method }) => !Reflect.getMetadata('swagger/apiExcludeEndpoint', method)?.disable)
    .filter((route) => hasHal(route) || noteOf(route, 'halBody') || noteOf(route, 'halPaging'));
}

/** Rewrites the metadata of the routes, and gives a model that brings every schema they refer to. */
function describeRoutes(setup: Describer, routes: readonly NestRoute[]): Type {
  const components = new Map<string, JsonSchema>();
  const publish = publisher(setup.models, components);
  for (const route of routes) {
    const { controller, method } = route;
    const operation = { ...setup, options: { ...setup.options, ...routeOptions(route) }, route, publish };
    Reflect.defineMetadata(
      PARAMETERS,
      parametersOf(operation, declared<Documented[]>(PARAMETERS, method) ?? []),
      method,
    );
    if (noteOf(route, 'halBody') && !declared(CONSUMES, method) && !declared(CONSUMES, controller)) {
      Reflect.defineMetadata(CONSUMES, ['application/hal+json', 'application/json'], method);
    }
    if (!hasHal(route)) continue;
    Reflect.defineMetadata(RESPONSES, responsesOf(operation, responsesAt(route)), method);
    Reflect.defineMetadata(EXTRA_MODELS, extraModelsOf(setup, method, [route]), method);
  }
  return modelOf(PROBLEM, commonSchemas().Problem ?? {}, components);
}

/** Gives a function that converts a schema, and adds to `components` all that it refers to. */
function publisher({ definitions }: HalModels, components: Map<string, JsonSchema>): SwaggerOperation['publish'] {
  const publish = (schema: JsonSchema): JsonSchema => inOpenApi3(schema, rename);
  const rename = (ref: string): string => {
    const name = ref.slice(COMPONENTS.length);
    // Swagger may need the class's own name for its plain JSON.
    const unique = /^Hal[A-Z]/.test(name) ? name : `${name}Hal`;
    const definition = definitions[name];
    if (definition && !components.has(unique)) components.set(unique, {}).set(unique, publish(definition));
    return COMPONENTS + unique;
  };
  return publish;
}

/** The declared extra models. One that a handwritten schema of a HAL response refers to is described as HAL. */
function extraModelsOf(
  { serializer, options, models }: Describer,
  owner: object,
  routes: readonly NestRoute[],
): unknown[] {
  return (declared<Type[]>(EXTRA_MODELS, owner) ?? []).map((model) => {
    const mentions = (route: NestRoute): boolean =>
      Object.entries(responsesAt(route)).some(
        ([status, { schema, content }]) =>
          status[0] === '2' && JSON.stringify([schema, content]).includes(`"${COMPONENTS}${model.name}"`),
      );
    const route = routes.filter(hasHal).find(mentions);
    if (!route) return model;
    return function type(): Type {
      const { view, version } = { ...options, ...routeOptions(route) };
      const components = new Map<string, JsonSchema>();
      const schema = publisher(
        models,
        components,
      )(models.one(scopeOf(serializer, { view, version }).plan(model), 'output'));
      return modelOf(model.name, { allOf: [schema] }, components);
    };
  });
}

function responsesAt({ controller, method }: NestRoute): Responses {
  return { ...declared<Responses>(RESPONSES, controller), ...declared<Responses>(RESPONSES, method) };
}

/** A class for which Swagger publishes exactly this schema, and the others beside it. */
function modelOf(name: string, schema: JsonSchema, others: ReadonlyMap<string, JsonSchema> = new Map()): Type {
  const model = Object.defineProperty(class {}, 'name', { value: name });
  Reflect.defineMetadata('swagger/apiExtension', schema, model);
  Reflect.defineMetadata(
    EXTRA_MODELS,
    [...others].map((other) => modelOf(...other)),
    model,
  );
  return model;
}

/** Metadata as the application's decorators left it. A controller may serve in several applications and documents. */
function declared<T>(key: string, owner: object): T | undefined {
  const kept = `represent-hal:${key}`;
  if (!Reflect.hasOwnMetadata(kept, owner)) {
    const inherited = !Reflect.hasOwnMetadata(key, owner) && Reflect.hasMetadata(kept, owner);
    Reflect.defineMetadata(kept, Reflect.getMetadata(inherited ? kept : key, owner), owner);
  }
  return Reflect.getOwnMetadata(kept, owner);
}
