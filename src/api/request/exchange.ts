import type { Actions } from '../../describe/action.js';
import { HAL_JSON } from '../../formats/media-types/hal.js';
import { answer, choose } from '../../http/response/answer.js';
import { callOptions } from '../../http/request/call-options.js';
import { halForms } from '../../http/response/forms.js';
import { uriText } from '../../http/response/header-text.js';
import type { RespondOptions } from '../../http/options.js';
import { htmlPage } from '../../http/page/html-page.js';
import { toResponse } from '../../http/response/reply.js';
import type { Representation } from '../../http/response/representation.js';
import type { Method } from '../../metadata/routes/route-options.js';
import type { Plan } from '../../plan/plan.js';
import { selectionOf } from '../../plan/selection.js';
import type { Load, Row } from '../../store/store.js';
import { offeredActions } from '../discovery/offered-actions.js';
import { loadFor } from '../query/load.js';
import type { Endpoint, Setup } from '../setup/endpoint.js';
import type { Caller } from './caller.js';
import { tagWith, withBodyTags } from './preconditions.js';
import type { Match } from './router.js';
import { storeProblem } from './store-problems.js';

/** One request to one route, and how it is answered. */
export class Exchange implements Match {
  readonly endpoint: Endpoint;
  readonly params: Match['params'];
  readonly plan: Plan;
  readonly query: URLSearchParams;
  readonly options: RespondOptions;

  /** @param path Where the links to other pages lead. */
  constructor(
    readonly caller: Caller,
    match: Match,
    readonly method: Method,
    readonly path: string,
  ) {
    const endpoint = (this.endpoint = match.endpoint);
    this.params = match.params;
    this.plan = caller.plan(endpoint);
    this.query = new URL(caller.request.url).searchParams;
    const { fieldsHeader } = caller.setup.options;
    this.options = {
      ...respondOptions(caller.setup, endpoint, offeredActions(caller, match)),
      view: caller.view(endpoint),
      context: caller.context,
      expose: endpoint.expose,
      select: true,
      fields: fieldsHeader === undefined ? undefined : caller.incoming.header(fieldsHeader.toLowerCase()) || undefined,
    };
  }

  /** The relations to load. A write needs all that it may set, whatever the caller wants to see of them. */
  load(): Load {
    const { serializer } = this.caller.setup;
    const { fields, embed } = this.method === 'GET' ? callOptions(serializer, this.caller.incoming, this.options) : {};
    const selection = selectionOf(fields, embed, this.endpoint.expose);
    return loadFor(this.endpoint, this.plan, this.caller.store, selection, serializer.options.maxDepth);
  }

  /** Fails before anything is written if the answer could not be. */
  checkAcceptable(): void {
    choose(this.caller.incoming, this.options, this.caller.setup.serializer.mediaTypes);
  }

  async send(value: unknown, options?: RespondOptions): Promise<Response> {
    const { setup, incoming } = this.caller;
    return toResponse(
      await answer(setup.serializer, incoming, value, { ...this.options, ...options }),
      incoming.method,
    );
  }

  /** Sends a row with a tag that `If-Match` can name. */
  async sendRow({ object, revision }: Row<unknown>, status?: number): Promise<Response> {
    const { setup, incoming } = this.caller;
    // The page is given the tag for its forms to send. The body's hash, which it cannot know, is not needed for that.
    const etag = revision === undefined ? undefined : tagWith(revision, '""');
    const representations = this.options.representations?.map((offer): Representation => ({
      ...offer,
      render: (input) => offer.render({ ...input, options: Object.assign({}, input.options, { etag }) }),
    }));
    const options = { ...this.options, representations, type: this.endpoint.type, status, etag: true };
    const reply = await answer(setup.serializer, withBodyTags(incoming, revision), object, options);
    if (this.method !== 'GET' && reply.status >= 400) return this.#confirm(object, status, etag);
    if (reply.headers.etag) reply.headers.etag = tagWith(revision, String(reply.headers.etag));
    return toResponse(reply, incoming.method);
  }

  /** For a row that is written but cannot be shown. An error would say that nothing changed, and invite a repeat. */
  #confirm(object: unknown, status = 204, etag?: string): Promise<Response> {
    const { setup, base, context } = this.caller;
    const headers = new Headers(this.options.headers as Record<string, string> | undefined);
    const options = { type: this.endpoint.type, view: this.options.view, baseUrl: base, context };
    const href = status === 201 ? setup.serializer.selfHref(object as object, options) : undefined;
    if (href !== undefined) headers.set('location', uriText(href));
    return this.send(undefined, { status, etag, headers: Object.fromEntries(headers) });
  }
}

/** What holds for every response of an API, errors included. */
export function respondOptions({ options, generic }: Setup, endpoint?: Endpoint, actions?: Actions): RespondOptions {
  const { baseUrl, trustProxy, negotiate, errorFormat, onError, debug, title } = options;
  const formats = endpoint?.formats;
  // Forms and the page are made of JSON, and send it.
  const forms = formats?.includes(HAL_JSON.name) === false ? [] : [halForms({ actions })];
  const vary = [options.vary ?? [], (endpoint && options.fieldsHeader) ?? []].flat();
  const page = options.page && forms.length > 0 ? [htmlPage({ actions, title })] : [];
  return {
    ...{ baseUrl, trustProxy, negotiate, errorFormat, onError, debug, formats },
    // The root is nothing but links, and stays HAL.
    generic: endpoint && generic,
    representations: [...forms, ...page, ...(options.representations ?? [])],
    mapError: (error, request) => options.mapError?.(error, request) ?? storeProblem(error),
    // The same URL may show another caller something else.
    headers: {
      ...((options.context ?? options.view ?? options.authorize) && { 'cache-control': 'private' }),
      ...(vary.length > 0 && { vary: vary.join(', ') }),
    },
  };
}
