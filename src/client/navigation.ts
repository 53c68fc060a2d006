import type { TemplateValues } from '../links/template-expression.js';
import { definitionOf } from '../metadata/registry.js';
import { enforce } from '../metadata/rules.js';
import type { Target } from '../metadata/value-type.js';
import type { Resource } from '../resource/resource.js';
import { itemOptions, requestOptions } from './check-options.js';
import { listed, NavigationError } from './errors.js';
import { formsOf, type Form } from './forms/form.js';
import { submission } from './forms/submission.js';
import { itemsOn, pagesFrom } from './pages.js';
import { fetchAt, load, step, titleOf, urlOf, type LinkSelector, type Place } from './place.js';
import type { Errand, Session } from './session.js';
import { toResponse } from './transport/exchange.js';
import type { RequestOptions } from './transport/options.js';
import { forReading } from './transport/transport.js';
import { write, type Written } from './write.js';

/** Options of `items`. */
export interface ItemOptions extends RequestOptions {
  /** Where a page has its items. Default: the class's `rel`, `items`, `item`, or the page's only embed. */
  rel?: string;
}

/** What a write gives: the server's answer, and a navigation from its `Location`, or else from the written resource. */
export type Outcome = Navigation & Written;

const HAL_FORMS = 'application/prs.hal-forms+json, application/hal+json;q=0.9, application/json;q=0.8';

/**
 * A way through an API, link by link. It never changes, and sends nothing until a method that gives a promise is
 * called. Each such call walks the way anew, as far as the cache allows without requests.
 */
export class Navigation implements AsyncIterable<Resource> {
  readonly #session: Session;
  readonly #home: string;
  readonly #arrive: (errand: Errand) => Place | Promise<Place>;

  /** @internal */
  constructor(session: Session, home: string, arrive: (errand: Errand) => Place | Promise<Place>) {
    this.#session = session;
    this.#home = home;
    this.#arrive = arrive;
  }

  /** Goes on by the first link or embed of a rel, a CURIE or a link name. `values` fill a template. */
  follow(link: LinkSelector, values?: TemplateValues): Navigation {
    return new Navigation(this.#session, this.#home, async (errand) => {
      const [first] = await step(this.#session, await this.#arrive(errand), link, values, errand);
      if (first !== undefined) return first();
      throw new NavigationError(
        'missing_rel',
        `The list embedded as '${typeof link === 'string' ? link : link.rel}' is empty.`,
      );
    });
  }

  /** A navigation for every link and embed of a rel, in the document's order. */
  async followAll(link: LinkSelector, values?: TemplateValues, options?: RequestOptions): Promise<Navigation[]> {
    const places = await step(this.#session, await this.#place(options), link, values, this.#onTheWay(options));
    return places.map((place) => this.#at(place()));
  }

  /** The absolute URL this leads to. It is not itself requested. */
  async url(options?: RequestOptions): Promise<string> {
    return urlOf(await this.#place(options));
  }

  /** The resource, or an instance read from it. An embed is used where there is one, and may be partial. */
  get(options?: RequestOptions): Promise<Resource>;
  get<T>(type: Target<T>, options?: RequestOptions): Promise<T>;
  async get(...given: Given<RequestOptions>): Promise<unknown> {
    const [type, options] = typeAndOptions(given);
    return this.#as(type, await load(this.#session, await this.#place(options), this.#errand(options)));
  }

  /** As `get`, but it always asks the server, and never uses an embed. */
  fetch(options?: RequestOptions): Promise<Resource>;
  fetch<T>(type: Target<T>, options?: RequestOptions): Promise<T>;
  async fetch(...given: Given<RequestOptions>): Promise<unknown> {
    const [type, options] = typeAndOptions(given);
    return this.#as(type, await fetchAt(this.#session, await this.#place(options), this.#errand(options), true));
  }

  /**
   * What a link leads to, whatever its media type, such as a PDF. The body is a stream: neither `timeout` nor `limits`
   * bound it, and it is not cached.
   */
  async download(options?: RequestOptions): Promise<Response> {
    const place = await this.#place(options);
    const accept = /^[\w.+-]+\/[\w.+-]+$/.test(place.type ?? '') ? `${place.type}, */*;q=0.1` : '*/*';
    const request = { ...this.#errand(options), method: 'GET', url: urlOf(place), defaults: { accept } };
    return toResponse(await this.#session.send({ ...request, streamed: true }));
  }

  /** This page and those that `next` leads to. A loop is a `NavigationError`. */
  async *pages(options?: RequestOptions): AsyncGenerator<Resource> {
    yield* pagesFrom(this.#session, await this.#place(options), this.#onTheWay(options));
  }

  /** The items of all pages. */
  items(options?: ItemOptions): AsyncGenerator<Resource>;
  items<T>(type: Target<T>, options?: ItemOptions): AsyncGenerator<T>;
  async *items(...given: Given<ItemOptions>): AsyncGenerator<unknown> {
    const [type, all = {}] = typeAndOptions(given);
    enforce(itemOptions, all);
    const { rel, ...options } = all;
    const errand = this.#onTheWay(options);
    for await (const page of this.pages(options)) {
      for (const item of itemsOn(this.#session, page, rel, type && definitionOf(type)?.rel)) {
        yield this.#as(type, await load(this.#session, item(), errand));
      }
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Resource> {
    return this.items();
  }

  /** Sends an instance, a Resource, plain data, or anything `fetch` takes as a body. It is never retried. */
  post(body?: unknown, options?: RequestOptions): Promise<Outcome> {
    return this.#write('POST', body, options);
  }

  /** A Resource or instance that was read from this URL does not overwrite what has changed there since. */
  put(body: unknown, options?: RequestOptions): Promise<Outcome> {
    return this.#write('PUT', body, options);
  }

  /** Sends the members to change. It is never retried. */
  patch(body: unknown, options?: RequestOptions): Promise<Outcome> {
    return this.#write('PATCH', body, options);
  }

  delete(options?: RequestOptions): Promise<Outcome> {
    return this.#write('DELETE', undefined, options);
  }

  /** The resource's HAL-FORMS templates. It is requested as HAL-FORMS unless it is at hand with them. */
  async forms(options?: RequestOptions): Promise<Form[]> {
    return formsOf(await this.#withForms(options));
  }

  /** Submits the form of this name, with `values` over its own. */
  async submit(
    name: string,
    values: Readonly<Record<string, unknown>> = {},
    options?: RequestOptions,
  ): Promise<Outcome> {
    const resource = await this.#withForms(options);
    const forms = formsOf(resource);
    const form = forms.find((candidate) => candidate.name === name);
    if (form === undefined) {
      const known = listed(forms.map((candidate) => candidate.name));
      throw new NavigationError('missing_form', `${titleOf(resource)} has no form '${name}'. Known forms: ${known}.`);
    }
    const { codec, entry } = this.#session;
    const { method } = form;
    const request = await submission(
      form,
      values,
      resource.baseUrl ?? entry,
      (type) => codec.mediaTypeFor(type) !== undefined,
    );
    // A PUT sends the form's own values back, which are as old as the resource.
    const source = method === 'PUT' ? resource : undefined;
    return this.#outcome(await write(this.#session, { ...this.#errand(options), ...request, method, source }));
  }

  async #withForms(options: RequestOptions | undefined): Promise<Resource> {
    const place = await this.#place(options);
    const { document } = place;
    if (document && (place.url === undefined || document.state._templates !== undefined)) return document;
    const request = { ...this.#onTheWay(options), method: 'GET', url: urlOf(place), defaults: { accept: HAL_FORMS } };
    return this.#session.read(await this.#session.send(request));
  }

  async #write(method: string, body: unknown, options: RequestOptions | undefined): Promise<Outcome> {
    const url = urlOf(await this.#place(options), method);
    return this.#outcome(await write(this.#session, { ...this.#errand(options), method, url, body }));
  }

  #outcome({ written, place }: { written: Written; place: () => Place }): Outcome {
    const navigation = new Navigation(this.#session, this.#home, place);
    return Object.defineProperties(navigation, Object.getOwnPropertyDescriptors(written)) as Outcome;
  }

  #as(type: Target | undefined, resource: Resource): unknown {
    return type === undefined ? resource : this.#session.instance(type, resource);
  }

  #at(place: Place): Navigation {
    return new Navigation(this.#session, this.#home, () => place);
  }

  async #place(options: RequestOptions | undefined): Promise<Place> {
    return this.#arrive(this.#onTheWay(options));
  }

  #errand(options: RequestOptions = {}): Errand {
    enforce(requestOptions, options);
    const { headers, signal, timeout } = options;
    return { headers, signal, timeout, home: this.#home };
  }

  /** `If-Match` and `Content-Type` are meant for the last request, not for those that lead to it. */
  #onTheWay(options: RequestOptions | undefined): Errand {
    return { ...this.#errand(options), headers: forReading(options?.headers) };
  }
}

type Given<Options> = [(Target | Options)?, Options?];

function typeAndOptions<Options extends object>([first, second]: Given<Options>): [
  Target | undefined,
  Options | undefined,
] {
  const isType = typeof first === 'function' || (first !== undefined && definitionOf(first as Target) !== undefined);
  return isType ? [first as Target, second] : [undefined, (first as Options | undefined) ?? second];
}
