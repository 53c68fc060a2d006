import { definitionOf, displayName, requireName } from '../../metadata/registry.js';
import { impliedByRoutes } from '../../metadata/routes/declared-routes.js';
import { routesRule } from '../../metadata/routes/route-rules.js';
import { GenericSerializer } from '../../serializer/generic-serializer.js';
import { HalSerializer } from '../../serializer/hal-serializer.js';
import { scopeOf } from '../../serializer/serializer.js';
import type { ApiOptions } from '../options.js';
import { checkEndpoints } from './check-endpoints.js';
import { checkOptions } from './check-options.js';
import { endpointsOf, type Setup } from './endpoint.js';

/** Checks an API's options and routes, and prepares what its requests share. */
export function setUp(options: ApiOptions): Setup {
  checkOptions(options);
  options.classes.forEach(requireName);
  const serializer = (options.serializer ?? new HalSerializer()).extend({ routes: routesOf(options.classes) });
  const generic = options.generic === true ? new GenericSerializer(serializer.options) : options.generic || undefined;
  const scope = scopeOf(serializer, {});
  const setup = { options, serializer, generic, endpoints: endpointsOf(options, scope) };
  checkEndpoints(setup, scope);
  return setup;
}

function routesOf(classes: ApiOptions['classes']): Record<string, string> {
  const declared = classes.map((type) => {
    const definition = definitionOf(type) ?? {};
    // The plan says what is wrong with routes that cannot be read.
    let readable = true;
    routesRule(definition.routes ?? [], [], () => (readable = false));
    return readable ? impliedByRoutes(definition, displayName(type)).routes : {};
  });
  return Object.assign({}, ...declared) as Record<string, string>;
}
