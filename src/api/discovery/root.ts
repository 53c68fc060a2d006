import { respond } from '../../http/respond.js';
import type { LinkDefinition } from '../../metadata/link-definition.js';
import { define } from '../../metadata/registry.js';
import { OPENAPI_TYPE } from '../openapi/document.js';
import { queryFields } from '../query/read-query.js';
import type { Caller } from '../request/caller.js';
import { respondOptions } from '../request/exchange.js';
import { OPENAPI_PATH } from '../request/router.js';
import type { Endpoint } from '../setup/endpoint.js';

/** The first resource of an API: its title, and a templated link to each collection that the caller may read. */
export async function answerRoot(caller: Caller): Promise<Response> {
  const { setup, incoming, context } = caller;
  const links: LinkDefinition[] = [{ rel: 'self', href: '/' }];
  for (const endpoint of setup.endpoints) {
    const { name, title, collection, methods } = endpoint;
    if (!collection || !methods.includes('GET') || !(await caller.isOffered(endpoint, 'GET'))) continue;
    links.push({ rel: name, href: templateWithQuery(caller, endpoint), templated: true, title });
  }
  if (setup.options.openapi !== false) links.push({ rel: 'service-desc', href: OPENAPI_PATH, type: OPENAPI_TYPE });
  return respond(setup.serializer, incoming, new ApiRoot(setup.options.title, links), {
    ...respondOptions(setup),
    context,
  });
}

class ApiRoot {
  constructor(
    readonly title?: string,
    readonly links: readonly LinkDefinition[] = [],
  ) {}
}

define(ApiRoot, {
  exclusionPolicy: 'all',
  properties: { title: { name: 'title', show: true, readOnly: true } },
  links: [(root) => root.links],
});

function templateWithQuery(caller: Caller, endpoint: Endpoint): string {
  const filters = [...queryFields(caller, endpoint, 'filters').keys()].filter((name) =>
    endpoint.filters?.includes(name),
  );
  const sort = endpoint.sort?.length ? ['sort'] : [];
  return `${endpoint.template}{?${[...filters.map((name) => `${variableOf(name)}*`), ...sort, 'page', 'limit'].join()}}`;
}

/** RFC 6570 allows few characters in a name, and not the hyphen. */
function variableOf(name: string): string {
  return encodeURIComponent(name).replace(/[^\w%.]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}
