import { HalBuilder } from '../builder/hal-builder.js';
import type { Settings } from '../builder/settings.js';
import type { Members } from '../data/members.js';
import { DefinitionError, SerializationError } from '../errors/errors.js';
import { PlainWriter } from '../formats/plain/plain-writer.js';
import type { Writer } from '../formats/writer.js';
import type { HydrateSettings } from '../hydrator/options.js';
import { withBase } from '../links/base-url.js';
import { findRoute, noSuchRoute, type RouteParams } from '../links/routes.js';
import { expandTemplate, parseTemplate } from '../links/uri-template.js';
import { isInPath } from '../plan/link-plan.js';
import { LITERAL } from '../resource/document.js';
import { wrapDocument, type Resource } from '../resource/resource.js';
import type { CommonOptions, SerializeOptions, SerializerOptions } from './options.js';
import { Serializer } from './serializer.js';

/**
 * Writes objects as HAL, in JSON or XML, and reads them back. Make one and keep it: it caches what it works out.
 *
 * @example new HalSerializer({ routes: { order: '/orders/{id}' } }).serialize(order, { format: 'xml' });
 */
export class HalSerializer extends Serializer<true> {
  constructor(options?: SerializerOptions);
  /** @internal */
  constructor(options: SerializerOptions, clientSide: boolean);
  constructor(options: SerializerOptions = {}, clientSide: boolean = false) {
    super(options, true, clientSide);
  }

  /** Gives the document as a `Resource`, to look into or add to. */
  toResource(value: unknown, options?: SerializeOptions): Resource {
    const writer = new PlainWriter();
    this.builder(writer, this.settingsFor(options)).build(value);
    return wrapDocument(writer.result as Members, LITERAL);
  }

  /** Like `toResource`, and awaits the promises in what is shown. */
  async toResourceAsync(value: unknown, options?: SerializeOptions): Promise<Resource> {
    const writer = new PlainWriter();
    await this.builder(writer, this.settingsFor(options)).buildAsync(value);
    return wrapDocument(writer.result as Members, LITERAL);
  }

  /** The href of a value's self link, or undefined if it has none. */
  selfHref(value: unknown, options?: SerializeOptions): string | undefined {
    return this.builder(new PlainWriter(), this.settingsFor(options)).hrefOf(value);
  }

  /** The URL of one of the serializer's routes. */
  url(route: string, params: RouteParams = {}, options?: Pick<CommonOptions, 'baseUrl' | 'context'>): string {
    const { routes, base, context } = this.settingsFor(options);
    const found = findRoute(routes, route);
    const url = typeof found === 'string' ? expandRoute(route, found, params) : found?.(params, context);
    if (url === undefined) throw new DefinitionError(`url() ${noSuchRoute(routes, route)}.`);
    if (url === null) throw new SerializationError('missing_variable', `Route '${route}' has no URL for these values.`);
    return withBase(url, base);
  }

  /** A new serializer with these options over this one's. Routes, handlers, CURIEs and functions add up. */
  extend(options: SerializerOptions): HalSerializer {
    return new HalSerializer(this.extended(options), this.clientSide);
  }

  /** @internal Like `extend`, for a client of the API that this serializer's definitions describe. */
  forClient(options: SerializerOptions): HalSerializer {
    return new HalSerializer(this.extended(options), true);
  }

  protected builder(writer: Writer, settings: Settings): HalBuilder {
    return new HalBuilder(writer, settings);
  }

  protected selfHrefFor({ view, version, context }: CommonOptions): HydrateSettings['selfHref'] {
    return (object, type) => this.selfHref(object, { type, view, version, context });
  }
}

function expandRoute(route: string, text: string, params: RouteParams): string {
  const template = parseTemplate(text);
  const missing = template.variables.find((name) => (params[name] ?? null) === null && isInPath(template, name));
  if (missing === undefined) return expandTemplate(template, params);
  throw new SerializationError('missing_variable', `Route '${route}' needs a value for '${missing}'.`);
}
