import { ValidationError } from '../../errors/errors.js';
import { pathTo } from '../../errors/path.js';
import { asBodyError } from '../../http/body/read-body.js';
import { findRel, findState, relIn } from '../../hydrator/document/members.js';
import { instantiate } from '../../hydrator/fields/sample.js';
import { hydrate } from '../../hydrator/hydrate.js';
import type { Storing } from '../../hydrator/options.js';
import { slotsOf } from '../../hydrator/slots.js';
import { asList, hrefOf, type Body, type Source } from '../../hydrator/source.js';
import { lineage } from '../../metadata/prototypes.js';
import type { Target } from '../../metadata/value-type.js';
import type { Plan, TypePlan } from '../../plan/plan.js';
import { criteriaOf } from '../../store/criteria.js';
import { idProperties } from '../../store/ids.js';
import type { Criterion } from '../../store/store.js';
import { columnsIn } from '../query/fields.js';
import type { Exchange } from '../request/exchange.js';
import { handlerNameOf, runHandler } from './handler.js';
import { RelatedRows } from './related-rows.js';
import { StoredValues } from './stored-values.js';

/** Leaves room for the four levels of a page around a row, unless the limit is so low that ordinary rows need all of it. */
function depthOfRow(limit: number): number {
  return Math.max(limit - 4, Math.min(limit, 16));
}

/** One request's body on its way into one row. The hydrator applies it; this tells it what it must know of rows. */
export class Write {
  readonly related: RelatedRows;
  /** By property, the values that the path and the scope settle, which the input need not repeat. */
  readonly fixed: ReadonlyMap<string, unknown>;
  /** The properties that the input was seen to set. */
  readonly assigned: Set<string> = new Set();
  /** Those that a PUT left out, and that have no default. */
  readonly cleared: Set<string> = new Set();
  /** A member that differs from what is shown is meant as a change. A fetched document may just be out of date. */
  readonly insists: boolean;
  readonly #values: StoredValues;
  #body: Body;

  /** @param stored The row that is changed. With none, one is made. */
  constructor(
    readonly exchange: Exchange,
    private readonly source: Source,
    readonly plan: Plan,
    byPath: readonly Criterion[],
    private readonly stored?: object,
  ) {
    const { caller, method } = exchange;
    const { scope, unknown } = caller.setup.options;
    const byScope = lineage(plan.target).flatMap((type) => criteriaOf(scope?.(type, caller.context)));
    const equalities = [...byScope, ...byPath].filter(({ operator }) => operator === 'eq');
    this.fixed = new Map(equalities.map(({ property, value }) => [property, value]));
    this.insists = unknown === 'error' || (method === 'PATCH' && source.href === undefined);
    this.#values = new StoredValues(caller.store, plan, stored);
    this.related = new RelatedRows(caller, plan, stored, this.#values.copies);
    this.#body = source.body;
  }

  /** The properties that hold links to other rows. */
  get linkKeys(): string[] {
    return this.related.relations.flatMap(({ property, foreignKey }) => [property, foreignKey ?? property]);
  }

  /** Looks up what is needed to read the body. It may run the row's `preSerialize` hooks, and changes nothing else. */
  async prepare(): Promise<void> {
    if (handlerNameOf(this.exchange) !== undefined) return;
    await this.#values.lookFurther(this.source);
    this.#body = this.stored ? await this.#withoutShownLinks(this.stored) : this.#withFixedValues();
  }

  /** Applies the input to the stored object, or to a new one. */
  async apply(): Promise<object> {
    const { exchange, source, plan, stored } = this;
    const handler = handlerNameOf(exchange);
    if (handler !== undefined) {
      const object = stored ?? instantiate(plan);
      await runHandler(handler, object, source, exchange);
      return object;
    }
    const object = this.#hydrate();
    await this.related.fillStandIns();
    return object;
  }

  refusal(key: string, code: string, predicate: string): ValidationError {
    const name = this.plan.property(key).name.text;
    return new ValidationError([
      { path: pathTo('', name), code, message: `${pathTo(this.plan.name, name)} ${predicate}.` },
    ]);
  }

  #hydrate(): object {
    const { caller, endpoint, method } = this.exchange;
    const { context, setup } = caller;
    const { serializer } = setup;
    const { expose } = endpoint;
    try {
      return hydrate(endpoint.type, { body: this.#body, traits: this.source.traits }, this.plan.scope, {
        context,
        expose,
        into: this.stored,
        // Replacing a nested object that is exposed in part would erase the rest of it.
        merge: method === 'PATCH' || expose?.some((path) => path.includes('.')),
        unknown: setup.options.unknown,
        limits: { ...serializer.limits, depth: depthOfRow(serializer.limits.depth) },
        curies: serializer.options.curies,
        reference: this.related.reference,
        selfHref: (object, type) => serializer.selfHref(object, { type, view: caller.view(endpoint), context }),
        assigned: this.assigned,
        storing: this.#storing(),
      }) as object;
    } catch (error) {
      throw error instanceof ValidationError ? error : asBodyError(error);
    }
  }

  #storing(): Storing {
    const { caller, method } = this.exchange;
    const { serializer, generic } = caller.setup;
    const typeOf = (target: Target, many: boolean): TypePlan =>
      many ? { kind: 'list', item: typeOf(target, false) } : { kind: 'object', target };
    const links = columnsIn(caller.store, this.plan).flatMap(({ property, isLink }) => (isLink ? property : []));
    return {
      replaces: method === 'PUT',
      settled: new Set([...idProperties(this.plan.target), ...this.fixed.keys(), ...this.linkKeys, ...links]),
      omitsNulls: ((!this.plan.scope.hal && generic) || serializer).options.nulls === 'omit',
      insists: this.insists,
      fields: this.#values.fields,
      relations: new Map(this.related.relations.map(({ property, target, many }) => [property, typeOf(target, many)])),
      cleared: this.cleared,
      isRow: (target) => caller.store.knows(target),
      locates: this.related.locates,
    };
  }

  /** The body with the required values that are fixed anyway. */
  #withFixedValues(): Body {
    const { source, fixed } = this;
    const isGiven = (name: string): boolean =>
      [source.embeds, source.links].some((section) => relIn(section, name, source, undefined) !== undefined);
    const lacking = slotsOf(this.plan).all.filter(
      ({ property, key, name, required }) =>
        required && fixed.has(key) && findState(property, source) === undefined && !isGiven(name),
    );
    return { ...source.body, ...Object.fromEntries(lacking.map(({ name, key }) => [name, fixed.get(key)])) };
  }

  /** The body less the links of relations that are as a GET shows them, since those ask for no change. */
  async #withoutShownLinks(stored: object): Promise<Body> {
    const { source, plan } = this;
    const { caller, endpoint } = this.exchange;
    const { setup, base, context, request } = caller;
    const { curies } = setup.serializer.options;
    const given = this.related.relations
      .map(({ property }) => plan.property(property).name.text)
      .filter((name) => relIn(source.links, name, source, curies) !== undefined);
    if (given.length === 0) return source.body;
    const options = { type: endpoint.type, view: caller.view(endpoint), baseUrl: base, context, fields: [], embed: [] };
    const shown = await setup.serializer.toResourceAsync(stored, options);
    const absolute = (href = ''): string => (URL.canParse(href, request.url) ? new URL(href, request.url).href : href);
    const links = { ...source.links };
    for (const name of given) {
      const hrefs = asList(findRel(links, name, source, curies)).map((link) => absolute(hrefOf(link)));
      const before = shown.links(name).map(({ href }) => absolute(href));
      if (hrefs.join(' ') === before.join(' ') && before.length > 0)
        delete links[relIn(links, name, source, curies) as string];
    }
    return { ...source.body, _links: links };
  }
}
