import { resourceOf } from '../hydrator/resource-of.js';
import type { TemplateValues } from '../links/template-expression.js';
import { expandTemplate, parseTemplate } from '../links/uri-template.js';
import { enforce, keys } from '../metadata/rules.js';
import { isResource } from '../resource/resource.js';
import { CLIENT_OPTIONS } from './check-options.js';
import { NavigationError } from './errors.js';
import { checkValues } from './link-url.js';
import { Navigation } from './navigation.js';
import type { ClientOptions } from './options.js';
import { placeAt, placeOf } from './place.js';
import { replyOf, Session } from './session.js';
import { resolveUrl } from './transport/exchange.js';

/**
 * A client for a HAL API, in JSON or XML. It is the navigation that starts at `url`.
 *
 * @example await new HalClient(url).follow('orders', { page: 2 }).follow('next').get()
 */
export class HalClient extends Navigation {
  readonly #session: Session;

  constructor(url: string | URL, options: ClientOptions = {}) {
    enforce(keys(CLIENT_OPTIONS), options);
    const session = new Session(url, options);
    super(session, new URL(session.entry).origin, () => placeAt(session.entry));
    this.#session = session;
  }

  /** Starts at a URL, which may be relative to the entry URL. With `values` it is a template. */
  go(href: string | URL, values?: TemplateValues): Navigation {
    const text = String(href);
    const target = resolveUrl(values === undefined ? text : expandTemplate(text, values), this.#session.entry);
    const url = (method?: string): string => {
      if (values !== undefined) checkValues(text, parseTemplate(text), values, method);
      return target;
    };
    return new Navigation(this.#session, new URL(target).origin, () => ({ url }));
  }

  /** Starts at a Resource that is at hand, or at the one an instance was read from. */
  from(source: object): Navigation {
    const document = isResource(source) ? source : resourceOf(source);
    if (document === undefined) {
      throw new NavigationError('missing_url', 'from() takes a Resource, or an instance that was read from one.');
    }
    const { entry } = this.#session;
    const reply = replyOf(source);
    const isWhole = reply !== undefined && reply.method !== 'POST';
    const place = isWhole ? { ...placeAt(reply.url), document } : placeOf(document, true, entry);
    return new Navigation(this.#session, new URL(entry).origin, () => place);
  }

  /** Forgets every cached response. */
  clearCache(): void {
    this.#session.transport.clearCache();
  }
}
