import { isRecord } from '../../data/members.js';
import { DefinitionError } from '../../errors/errors.js';
import { pathTo } from '../../errors/path.js';
import { parseTemplate } from '../../links/uri-template.js';
import { definitionOf, displayName } from '../../metadata/registry.js';
import { callback, isText, keys, must, oneOf, text, type Report, type Rule } from '../../metadata/rules.js';
import type { Target } from '../../metadata/value-type.js';
import { idOf, idProperties, idValues } from '../../store/ids.js';
import { statuses } from '../check-options.js';
import { ResponseError } from '../errors.js';
import { fillTemplate } from '../link-url.js';
import type { ClientRequest, Session } from '../session.js';
import { isSuccess, resolveUrl, type Reply } from '../transport/exchange.js';
import type { RestClass, RestConventions, RestOperation } from './options.js';

/** `link` is the plain GET of a URL that the API gave, which no setting changes. */
type OperationName = keyof NonNullable<RestClass['operations']> | 'link';

const count = (least: number): ReturnType<typeof must> =>
  must(`a whole number, ${least} or more`, (value) => Number.isInteger(value) && Number(value) >= least);
const operation = keys({ url: text, method: text, status: statuses });
const pagingNames = keys(
  { in: oneOf('query', 'headers'), limit: text, offset: text, page: text, firstPage: count(0), size: count(1) },
  ['limit'],
);
export const CONVENTIONS: Readonly<Record<keyof RestConventions, Rule>> = {
  update: oneOf('put', 'patch'),
  paging: (value, steps, report) => {
    if (value === 'links') return;
    pagingNames(value, steps, report);
    if (isRecord(value) && !value.offset === !value.page) report(steps, "must have one of 'offset' and 'page'");
  },
  query: callback,
  relations: oneOf('id', 'href', 'link'),
  fetchEmbeds: oneOf('partial', 'always', 'never'),
};
const classRule = keys(
  {
    type: must('a class or a shape', (value) => typeof value === 'function' || isRecord(value)),
    name: text,
    rel: text,
    mappedBy: must('an object of property names', (value) => isRecord(value) && Object.values(value).every(isText)),
    operations: keys({ find: operation, list: operation, insert: operation, update: operation, remove: operation }),
    ...CONVENTIONS,
  },
  ['type'],
);

/** Where and how the rows of one class are requested. */
export class Endpoint {
  readonly settings: RestClass;
  readonly #base: string;
  readonly #collection: string;

  constructor(
    private readonly session: Session,
    given: RestClass,
    { update, paging, query, relations, fetchEmbeds }: RestConventions,
  ) {
    this.settings = { update, paging, query, relations, fetchEmbeds, ...given };
    check(this.settings);
    this.#base = session.entry.replace(/\/?(\?.*)?$/, '/');
    this.#collection = given.name ?? defaultName(given.type);
  }

  method(name: OperationName): string {
    const usual = {
      link: 'GET',
      find: 'GET',
      list: 'GET',
      insert: 'POST',
      update: this.settings.update ?? 'put',
      remove: 'DELETE',
    };
    return (this.#operation(name)?.method ?? usual[name]).toUpperCase();
  }

  url(name: OperationName, id?: unknown): string {
    const own = this.#operation(name)?.url;
    const variables = variablesOf(this.settings.type);
    const parts = id === undefined || id === null ? [] : Object.values(idValues(this.settings.type, String(id)) ?? {});
    const values = Object.fromEntries(parts.map((part, at) => [variables[at], part]));
    const element = (): string =>
      this.#collection.replace(/\/$/, '') + fillTemplate(variables.map((one) => `/{${one}}`).join(''), values);
    const usual = (): string => (name === 'list' || name === 'insert' ? this.#collection : element());
    const path = own === undefined ? usual() : fillTemplate(own, values, this.method(name));
    const url = new URL(resolveUrl(path.replace(/^\/+/, ''), this.#base));
    const base = new URL(this.#base);
    // A query in the base URL, such as a key, belongs to every request to that origin.
    if (url.origin === base.origin)
      for (const pair of new URL(this.session.entry).searchParams) url.searchParams.append(...pair);
    return url.href;
  }

  /** The id in a URL that `find` would request. */
  idIn(url: string): string | undefined {
    const { type } = this.settings;
    const keys = idProperties(type);
    const sample = this.url('find', idOf(type, Object.fromEntries(keys.map((key, at) => [key, `~id${at}~`]))));
    const isInQuery = /\?.*~id\d+~/.test(sample);
    const [pattern = '', given = ''] = [sample, url].map((one) => (isInQuery ? one : one.split('?')[0]));
    const source = pattern.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replace(/~(id\d+)~/g, '(?<$1>[^/?&]+)');
    const found = new RegExp(`^${source}$`).exec(given)?.groups;
    const parts = keys.map((key, at) => [key, decodeSegment(found?.[`id${at}`] ?? '')]);
    return idOf(type, Object.fromEntries(parts)) as string | undefined;
  }

  /** Gives the reply, whatever its status. A store reads the present state, so nothing is taken as fresh. */
  request(
    name: OperationName,
    url: string,
    extra: Pick<ClientRequest, 'body' | 'defaults' | 'mayRepeat'> = {},
  ): Promise<Reply> {
    return this.session.request({ ...extra, method: this.method(name), url, home: '', revalidate: true });
  }

  accepts(name: OperationName, reply: Reply): boolean {
    return this.#operation(name)?.status?.includes(reply.status) ?? isSuccess(reply);
  }

  /** The reply for one row, or null if it is not there. */
  async read(name: 'find' | 'link', url: string): Promise<Reply | null> {
    const reply = await this.request(name, url);
    if (isMissing(reply)) return null;
    if (!this.accepts(name, reply)) throw new ResponseError(reply);
    return reply.body.length === 0 ? null : reply;
  }

  #operation(name: OperationName): RestOperation | undefined {
    return name === 'link' ? undefined : this.settings.operations?.[name];
  }
}

export function isMissing({ status }: Reply): boolean {
  return status === 404 || status === 410;
}

export function decodeSegment(segment: string): string | undefined {
  try {
    return /^[^/?&]+$/.test(segment) ? decodeURIComponent(segment) : undefined;
  } catch {
    return undefined;
  }
}

function check(settings: RestClass): void {
  const mistakes: string[] = [];
  const owner = settings.type ? displayName(settings.type) : 'a class';
  const report: Report = (steps, predicate) => {
    mistakes.push(`The REST settings of ${owner}: ${steps.reduce(pathTo, '') || 'the entry'} ${predicate}.`);
  };
  classRule(settings, [], report);
  for (const name of mistakes.length === 0 ? (['find', 'update', 'remove'] as const) : []) {
    const url = settings.operations?.[name]?.url;
    const variables = variablesOf(settings.type);
    if (url !== undefined && parseTemplate(url).variables.toSorted().join() !== variables.toSorted().join()) {
      const wanted = variables.map((one) => `{${one}}`).join(' and ');
      report(['operations', name, 'url'], `must have the variable ${wanted}, and no other`);
    }
  }
  if (mistakes.length > 0) throw new DefinitionError(mistakes);
}

/** What stands for the id in a URL template: `id`, or the properties that make a composite id. */
function variablesOf(type: Target): readonly string[] {
  return idProperties(type).length === 1 ? ['id'] : idProperties(type);
}

function defaultName(type: Target): string {
  const route = definitionOf(type)?.routes?.find((one) => 'crud' in one && !one.crud.includes(':'));
  if (route !== undefined && 'crud' in route) return route.crud;
  const name = displayName(type)
    .replace(/(?<=[\p{Ll}\d])(?=\p{Lu})/gu, '-')
    .toLowerCase();
  return /(?:s|x|z|ch|sh)$/.test(name) ? `${name}es` : `${name.replace(/(?<=[^aeiou])y$/, 'ie')}s`;
}
