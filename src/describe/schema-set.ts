import { requireName } from '../metadata/registry.js';
import type { Target } from '../metadata/value-type.js';
import type { Plan, Scope, TypePlan } from '../plan/plan.js';
import { selectionOf, type Paths, type Selection } from '../plan/selection.js';
import { itemOf } from '../plan/type-plan.js';
import { rulesOf } from '../schema/rules.js';
import { pageSchema, type Share } from './hal-schemas.js';
import { arrayOf, defined, objectOf, type JsonSchema } from './json-schema.js';
import { inlineListOf, subtypesOf, type Direction } from './members.js';
import { objectSchema, type Surroundings } from './object-schema.js';
import { valueSchema } from './value-schema.js';

const SUFFIXES: Readonly<Record<Direction, string>> = { output: '', input: 'Input', patch: 'Patch' };

/** Schemas that share their definitions, for one JSON Schema or OpenAPI document. */
export class SchemaSet {
  readonly definitions: Record<string, JsonSchema> = {};
  readonly #names = new Map<Target | undefined, Map<string, string>>();
  readonly #around: Surroundings;

  /** @param references Whether input may give a relation as an href, an id or a link. */
  constructor(
    private readonly prefix: string,
    references = true,
  ) {
    const share: Share = (name, make) => this.#define(undefined, name, [name], make);
    this.#around = { share, references, of: (plan, direction, selection) => this.#family(plan, direction, selection) };
  }

  output(plan: Plan, options: { expose?: Paths | undefined } = {}): JsonSchema {
    const list = plan.scope.hal ? inlineListOf(plan) : undefined;
    if (list) return this.root(list.type, list.scope, 'output', options);
    return this.#family(plan, 'output', selectionOf(undefined, undefined, options.expose));
  }

  input(plan: Plan, options: { expose?: Paths | undefined; patch?: boolean | undefined } = {}): JsonSchema {
    return this.#family(plan, options.patch ? 'patch' : 'input', selectionOf(undefined, undefined, options.expose));
  }

  page(plan: Plan, options: { expose?: Paths | undefined; rel?: string | undefined } = {}): JsonSchema {
    const rel = options.rel ?? plan.definition.rel ?? 'items';
    const item = this.#family(plan, 'output', selectionOf(undefined, undefined, options.expose));
    return plan.scope.hal ? pageSchema(this.#around.share, rel, item) : objectOf([[rel, arrayOf(item)]], [rel]);
  }

  /** A whole document of any type. HAL writes a list of objects as a collection. */
  root(
    type: TypePlan | undefined,
    scope: Scope,
    direction: Direction,
    options: { expose?: Paths | undefined },
  ): JsonSchema {
    const item = itemOf(type);
    const isCollection =
      scope.hal && direction === 'output' && item !== type && ['object', 'map'].includes(item?.kind ?? '');
    if (isCollection && item?.kind === 'object') return this.page(scope.plan(item.target), options);
    const selection = selectionOf(undefined, undefined, options.expose);
    const schema = valueSchema(isCollection ? item : type, (target, listed) =>
      this.#family(scope.plan(target), listed && direction === 'patch' ? 'input' : direction, selection),
    );
    return isCollection ? pageSchema(this.#around.share, 'items', schema) : schema;
  }

  value(type: TypePlan | undefined, scope: Scope): JsonSchema {
    return valueSchema(type, (target) => this.input(scope.plan(target)));
  }

  /** A class or any of its subtypes. */
  #family(plan: Plan, direction: Direction, selection: Selection | undefined): JsonSchema {
    requireName(plan.target);
    const { discriminator } = plan;
    if (!discriminator) return this.#named(plan, direction, selection, '', () => this.#own(plan, direction, selection));
    const subtypes = subtypesOf(plan);
    const name = discriminator.name.text;
    const variants = [...subtypes].map(([target, values]) => () => {
      const subtype = plan.scope.plan(target);
      const schema = values.length === 1 ? { const: values[0] } : { enum: values };
      const tag = { name, schema, required: direction === 'output' };
      const role = subtypesOf(subtype).size > 1 ? 'Only' : '';
      return this.#named(subtype, direction, selection, role, () => this.#own(subtype, direction, selection, tag));
    });
    if (subtypes.size === 1 && subtypes.has(plan.target)) return variants[0]?.() ?? {};
    return this.#named(plan, direction, selection, '', () => {
      const schemas = variants.map((variant) => variant());
      // An instance that the map does not name is still written. Only a fallback lets one be read.
      const unnamed =
        direction === 'output' ? (subtypes.has(plan.target) ? undefined : plan.target) : discriminator.fallback;
      // A union that is made from a schema has no other members. Only a patch may leave its discriminator out.
      const isClosed = [...subtypes.keys()].some((target) => rulesOf(plan.scope.plan(target).definition));
      const other = isClosed && direction !== 'patch' ? undefined : unnamed;
      if (other && !plan.scope.plan(other).definition.hide) {
        const known = [...subtypes.values()].flat();
        const tag = { name, schema: known.length > 0 ? { not: { enum: known } } : {}, required: false };
        schemas.push(this.#own(plan.scope.plan(other), direction, selection, tag));
      }
      // Input that names no subtype is read as this class or the fallback, if it can be.
      const named = direction === 'input' && !other && !subtypes.has(plan.target);
      const { title = plan.name, description } = plan.definition;
      const family = schemas.length > 0 ? { anyOf: schemas } : { not: {} };
      return defined({ title, description, ...(named && objectOf([[name, {}]], [name])), ...family });
    });
  }

  #own(plan: Plan, direction: Direction, selection?: Selection, tag?: Parameters<typeof objectSchema>[4]): JsonSchema {
    return objectSchema(plan, direction, selection, this.#around, tag);
  }

  #named(
    plan: Plan,
    direction: Direction,
    selection: Selection | undefined,
    role: string,
    make: () => JsonSchema,
  ): JsonSchema {
    // A narrowed class is not the class, so it stays in place. A selection has an end, and with it any recursion.
    if (selection) return make();
    const { views, version, hal } = plan.scope;
    const name = plan.name + role + SUFFIXES[direction];
    const qualified = [name, ...views, ...(version === undefined ? [] : [version])].join('_');
    return this.#define(plan.target, JSON.stringify([role, direction, views, version, hal]), [name, qualified], make);
  }

  #define(owner: Target | undefined, key: string, wishes: string[], make: () => JsonSchema): JsonSchema {
    const names = this.#names.get(owner) ?? new Map<string, string>();
    this.#names.set(owner, names);
    let name = names.get(key);
    if (name === undefined) {
      names.set(key, (name = this.#freeName(wishes.map((wish) => wish.replace(/[^\w.-]/g, '_') || 'Object'))));
      // Taken before it is made, so that a class that holds itself finds it.
      this.definitions[name] = {};
      this.definitions[name] = make();
    }
    return { $ref: this.prefix + name };
  }

  #freeName(wishes: string[]): string {
    for (let index = 0; ; index++) {
      const name = wishes[index] ?? `${wishes[0]}_${index - wishes.length + 2}`;
      if (!(name in this.definitions)) return name;
    }
  }
}
