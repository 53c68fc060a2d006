import type { Action } from '../../describe/action.js';
import { labelOf, type FormProperty } from '../../describe/form.js';
import { withBase } from '../../links/base-url.js';
import type { Target } from '../../metadata/value-type.js';
import type { Field } from '../query/fields.js';
import { queryFields, shownType } from '../query/read-query.js';
import type { Caller } from '../request/caller.js';
import { paramsOf, type Endpoint } from '../setup/endpoint.js';

/** The form that filters and sorts a collection, filled in from the request. It leads to the first page. */
export async function filterForm(caller: Caller, endpoint: Endpoint, path: string): Promise<Action[]> {
  const fields: FormProperty[] = [];
  for (const [name, field] of queryFields(caller, endpoint, 'filters')) {
    if (endpoint.filters?.includes(name)) fields.push(...(await fieldsFor(caller, name, field)));
  }
  const keys = [...queryFields(caller, endpoint, 'sort')].filter(([name]) => endpoint.sort?.includes(name));
  const orders = keys.flatMap(([name, field]) => [
    { prompt: `${promptOf(name, field)}, ascending`, value: name },
    { prompt: `${promptOf(name, field)}, descending`, value: `-${name}` },
  ]);
  if (orders.length > 0) fields.push({ name: 'sort', prompt: 'Sort by', type: 'text', options: oneOf(orders) });
  if (fields.length === 0) return [];

  // What the fields cannot hold, such as several values for one filter, stays in the target.
  const rest = new URL(caller.request.url).searchParams;
  const properties = fields.flatMap((field) => {
    const [value, ...more] = rest.getAll(field.name);
    if (more.length > 0) return [];
    rest.delete(field.name);
    return value === undefined ? field : { ...field, value };
  });
  for (const name of ['page', 'offset']) rest.delete(name);
  const target = withBase(path, caller.base) + (rest.size > 0 ? `?${rest}` : '');
  return [{ name: 'filter', method: 'GET', target, properties }];
}

/** The collection from which a row of this class can be chosen. */
export async function collectionOf(caller: Caller, type: Target): Promise<string | undefined> {
  for (const endpoint of caller.setup.endpoints) {
    const lists = endpoint.collection && endpoint.type === type && endpoint.methods.includes('GET');
    if (lists && paramsOf(endpoint).length === 0 && (await caller.isOffered(endpoint, 'GET'))) {
      return withBase(endpoint.template, caller.base);
    }
  }
  return undefined;
}

async function fieldsFor(caller: Caller, name: string, field: Field): Promise<FormProperty[]> {
  const prompt = promptOf(name, field);
  const text: FormProperty = { name, prompt, type: 'text' };
  const range = (type: FormProperty['type']): FormProperty[] => [
    { name: `${name}.gte`, prompt: `${prompt} from`, type },
    { name: `${name}.lte`, prompt: `${prompt} to`, type },
  ];
  if (field.relation) {
    const href = await collectionOf(caller, field.relation.target);
    return [href === undefined ? text : { ...text, options: { link: { href }, maxItems: 1 } }];
  }
  const type = shownType(field.type);
  switch (type?.kind) {
    case 'enum':
      return [{ ...text, options: oneOf(type.values.map(String).map((value) => ({ prompt: value, value }))) }];
    case 'boolean':
      return [{ ...text, type: 'checkbox' }];
    case 'integer':
    case 'number':
      return range('number');
    case 'date':
      return range('date');
    case 'datetime':
      return range('datetime-local');
    case 'string':
      return [{ ...text, name: `${name}.contains`, prompt: `${prompt} contains` }];
    default:
      return [text];
  }
}

function promptOf(name: string, { property }: Field): string {
  return name.includes('.') ? labelOf(name.replaceAll('.', ' ')) : (property.definition.title ?? labelOf(name));
}

function oneOf(inline: { prompt: string; value: string }[]): FormProperty['options'] {
  return { inline, maxItems: 1 };
}
