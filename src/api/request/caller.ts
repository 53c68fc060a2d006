import { DefinitionError } from '../../errors/errors.js';
import { baseUrlOf } from '../../http/request/base-url.js';
import { HttpError, isHttpError } from '../../http/problems/http-error.js';
import type { RequestView } from '../../http/request/request-view.js';
import { normalizeBase } from '../../links/base-url.js';
import type { Method } from '../../metadata/routes/route-options.js';
import type { Target } from '../../metadata/value-type.js';
import type { Plan } from '../../plan/plan.js';
import { scopeOf } from '../../serializer/serializer.js';
import type { Filter } from '../../store/criteria.js';
import { scopedStore } from '../../store/scope/scoped-store.js';
import type { Store } from '../../store/store.js';
import type { Attempt } from '../options.js';
import type { Endpoint, Setup } from '../setup/endpoint.js';

/** The sender of one request: what they may see and do. */
export class Caller {
  /** Has only the rows in the caller's scope. */
  readonly store: Store;
  /** What goes before the links of the response. */
  readonly base: string;

  private constructor(
    readonly setup: Setup,
    readonly request: Request,
    /** The request without the API's prefix. */
    readonly incoming: RequestView,
    readonly context: unknown,
    private readonly views: string | readonly string[] | undefined,
  ) {
    const { store, scope } = setup.options;
    this.store = scope ? scopedStore(store, (type) => checked(scope(type, context))) : store;
    this.base = normalizeBase(baseUrlOf(setup.serializer, incoming, setup.options));
  }

  static async of(setup: Setup, request: Request, incoming: RequestView): Promise<Caller> {
    const { options, serializer } = setup;
    const context: unknown = options.context ? await options.context(request) : serializer.options.context;
    return new Caller(setup, request, incoming, context, await options.view?.(context, request));
  }

  /** The same caller with another request for the same URL. */
  asking(request: Request): Caller {
    const header = (name: string): string | undefined => request.headers.get(name) ?? undefined;
    const incoming = { ...this.incoming, method: request.method, header };
    return new Caller(this.setup, request, incoming, this.context, this.views);
  }

  /** The views of a route and of the caller together. With neither, the serializer's own apply. */
  view(endpoint?: Endpoint): string | readonly string[] | undefined {
    const views = [endpoint?.view ?? [], this.views ?? []].flat();
    return views.length > 0 ? views : this.setup.serializer.options.view;
  }

  /** @param isPlain For a body that promises no links, which is the generic serializer's if the API has one. */
  plan(endpoint: Endpoint, type: Target = endpoint.type, isPlain: boolean = false): Plan {
    const { serializer, generic = serializer } = this.setup;
    return scopeOf(isPlain ? generic : serializer, { view: this.view(endpoint) }).plan(type);
  }

  attempt({ name, type }: Endpoint, method: Method, object?: unknown): Attempt {
    return { request: this.request, context: this.context, route: name, method, type, object };
  }

  async may(endpoint: Endpoint, method: Method, object?: unknown): Promise<boolean> {
    const { authorize } = this.setup.options;
    return !authorize || (await authorize(this.attempt(endpoint, method, object))) === true;
  }

  async demand(endpoint: Endpoint, method: Method, object?: unknown): Promise<void> {
    if (!(await this.may(endpoint, method, object))) throw new HttpError(403, `You may not ${method} this resource.`);
  }

  /** Whether to offer a link or form. A refusal that the hook throws must not fail the response that offers it. */
  async isOffered(endpoint: Endpoint, method: Method, object?: unknown): Promise<boolean> {
    try {
      return await this.may(endpoint, method, object);
    } catch (error) {
      if (isHttpError(error) && error.status < 500) return false;
      throw error;
    }
  }
}

/** A promise, null or false has no criteria, and so would let every row through. */
function checked(filter: Filter | undefined): Filter | undefined {
  if (filter === undefined || (typeof filter === 'object' && filter !== null && !(filter instanceof Promise)))
    return filter;
  if (filter) Promise.resolve(filter).catch(() => undefined);
  throw new DefinitionError("Option 'scope' must give a filter or undefined. Await what it needs in 'context'.");
}
