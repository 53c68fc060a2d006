import { isCollection } from '../../builder/collection.js';
import type { Action, Actions } from '../../describe/action.js';
import { labelOf, type Choices } from '../../describe/form.js';
import { HAL_JSON } from '../../formats/media-types/hal.js';
import { withBase } from '../../links/base-url.js';
import { selfRoute } from '../../metadata/routes/declared-routes.js';
import type { Method } from '../../metadata/routes/route-options.js';
import { idProperties } from '../../store/ids.js';
import { relationsIn } from '../query/fields.js';
import type { Caller } from '../request/caller.js';
import type { Match } from '../request/router.js';
import { rowPath } from '../request/row-path.js';
import { inputOf, isKindOf, isListTarget, pathOf, type Endpoint } from '../setup/endpoint.js';
import { collectionOf, filterForm } from './filter-form.js';

const WRITES: readonly Method[] = ['PATCH', 'PUT', 'POST', 'DELETE'];
const NAMES: Readonly<Record<string, string>> = { POST: 'create', PUT: 'edit', PATCH: 'edit', DELETE: 'delete' };

/** The forms for the resources of one response: each write that `authorize` allows, and a collection's filters. */
export function offeredActions(caller: Caller, current: Match): Actions {
  const { endpoints } = caller.setup;
  return async ({ value, type, root }) => {
    const actions: Action[] = [];
    if (root && isCollection(value)) {
      for (const endpoint of endpoints.filter(({ template }) => template === current.endpoint.template)) {
        // Deleting a whole collection is too much to put behind a button.
        if (!endpoint.methods.includes('POST') || !(await caller.isOffered(endpoint, 'POST'))) continue;
        actions.push(await actionFor(caller, endpoint, 'POST', 'create', pathOf(endpoint, current.params)));
      }
      const { endpoint, params } = current;
      if (endpoint.collection && endpoint.methods.includes('GET')) {
        actions.push(...(await filterForm(caller, endpoint, pathOf(endpoint, params))));
      }
    } else if (type) {
      const own = endpoints.filter((endpoint) => !endpoint.collection && isKindOf(type, endpoint.type));
      const isCurrent = root && own.includes(current.endpoint);
      const home = isCurrent ? current.endpoint : selfRoute(own, idProperties(type));
      for (const endpoint of own) {
        const atHome = endpoint.template === home?.template;
        const path = atHome && isCurrent ? pathOf(endpoint, current.params) : rowPath(caller.setup, endpoint, value);
        if (path !== undefined) actions.push(...(await elementActions(caller, endpoint, value, path, atHome)));
      }
    }
    return actions.sort((a, b) => Number(b.name === 'edit') - Number(a.name === 'edit'));
  };
}

async function elementActions(
  caller: Caller,
  endpoint: Endpoint,
  object: unknown,
  path: string,
  atHome: boolean,
): Promise<Action[]> {
  const actions: Action[] = [];
  const methods = WRITES.filter((method) => endpoint.methods.includes(method));
  for (const method of methods) {
    // A default POST makes another row, and so is nothing to do with this one.
    if (method === 'POST' && !endpoint.actions.POST) continue;
    if (method === 'PUT' && actions.some((action) => action.method === 'PATCH')) continue;
    if (!(await caller.isOffered(endpoint, method, object))) continue;
    const usual = NAMES[method] as string;
    const elsewhere = methods.length > 1 && method !== 'POST' ? `${endpoint.name}-${usual}` : endpoint.name;
    actions.push(await actionFor(caller, endpoint, method, atHome && method !== 'POST' ? usual : elsewhere, path));
  }
  return actions;
}

async function actionFor(
  caller: Caller,
  endpoint: Endpoint,
  method: Method,
  name: string,
  path: string,
): Promise<Action> {
  const own = caller.plan(endpoint);
  const noun = (own.definition.title ?? labelOf(own.name)).toLowerCase();
  const title = name === NAMES[method] ? `${labelOf(name)} ${noun}` : (endpoint.title ?? labelOf(name));
  const action = { name, method, title, target: withBase(path, caller.base) };
  const input = inputOf(endpoint, method);
  if (!input || isListTarget(input)) return action;
  const plan = caller.plan(endpoint, input);
  const choices: [string, Choices][] = [];
  for (const { property, target } of relationsIn(caller.store, plan)) {
    const { settable, name: wire } = plan.property(property);
    const href = settable ? await collectionOf(caller, target) : undefined;
    if (href !== undefined) choices.push([wire.text, { link: { href } }]);
  }
  const expose = input === endpoint.type ? endpoint.expose : undefined;
  // The fields have their names in HAL, which plain JSON may not share.
  const contentType = caller.setup.generic && HAL_JSON.contentTypes[0];
  return { ...action, contentType, input, view: caller.view(endpoint), expose, choices: Object.fromEntries(choices) };
}
