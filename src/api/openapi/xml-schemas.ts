import { anyOf, arrayOf, defined, objectOf, type JsonSchema } from '../../describe/json-schema.js';
import { inlineListOf, membersOf, subtypesOf, unwrapped, type Direction, type Member } from '../../describe/members.js';
import { escapeName } from '../../formats/xml/names.js';
import type { Plan } from '../../plan/plan.js';
import { selectionOf, type Selection } from '../../plan/selection.js';
import { itemOf } from '../../plan/type-plan.js';
import { attribute, itemIn, wrapped, xmlMember, type XmlEntry } from './xml-member.js';

const SUFFIXES: Readonly<Record<Direction, string>> = { output: 'Xml', input: 'InputXml', patch: 'PatchXml' };

/** XML in OpenAPI's terms. A class inside another is a component, which lets one hold itself. */
export class XmlSchemas {
  readonly #names = new Map<Plan, Map<Direction, string>>();

  /** @param definitions The document's components, which `prefix` refers to. */
  constructor(
    private readonly prefix: string,
    private readonly definitions: Record<string, JsonSchema>,
  ) {}

  row(plan: Plan, direction: Direction, expose: readonly string[] | undefined): JsonSchema {
    const list = plan.scope.hal ? inlineListOf(plan) : undefined;
    const item = itemOf(list?.type);
    if (list && item?.kind === 'object') return this.list(list.scope.plan(item.target), direction, expose, undefined);
    const schema = this.#family(plan, direction, selectionOf(undefined, undefined, expose), true);
    const name = plan.xml?.root ?? (plan.scope.hal ? 'resource' : 'result');
    return { ...schema, xml: { ...(schema.xml as object | undefined), name } };
  }

  /** @param rel Set for a page. */
  list(plan: Plan, direction: Direction, expose: readonly string[] | undefined, rel: string | undefined): JsonSchema {
    const counts = rel === undefined ? [] : pageCounts();
    const item = this.#inner(plan, direction, selectionOf(undefined, undefined, expose));
    if (plan.scope.hal) {
      return {
        ...resourceOf(counts, [embedded(rel ?? plan.definition.rel ?? 'items', item)]),
        xml: { name: 'resource' },
      };
    }
    const items = wrapped(item, 'entry');
    if (rel === undefined) return { ...items, xml: { name: 'result', wrapped: true } };
    return { ...elementOf([...counts, [escapeName(rel), items]]), xml: { name: 'result' } };
  }

  #inner(plan: Plan, direction: Direction, selection: Selection | undefined): JsonSchema {
    // A narrowed class is not the class, so it stays in place. A selection has an end, and with it any recursion.
    if (selection) return this.#family(plan, direction, selection, false);
    const names = this.#names.get(plan) ?? new Map<Direction, string>();
    this.#names.set(plan, names);
    let name = names.get(direction);
    if (name === undefined) {
      const wish = plan.name.replace(/[^\w.-]/g, '_') + SUFFIXES[direction];
      name = wish;
      for (let count = 2; name in this.definitions; count++) name = `${wish}_${count}`;
      names.set(direction, name);
      // Taken before it is made, so that no class inside gets the same name.
      this.definitions[name] = {};
      this.definitions[name] = this.#family(plan, direction, undefined, false);
    }
    return { $ref: this.prefix + name };
  }

  /** A class or any of its subtypes. */
  #family(plan: Plan, direction: Direction, selection: Selection | undefined, isRoot: boolean): JsonSchema {
    const subtypes = subtypesOf(plan);
    const variants = [...subtypes].map(([type, values]) =>
      this.#own(plan.scope.plan(type), direction, selection, isRoot, values),
    );
    const own = subtypes.has(plan.target) ? [] : [this.#own(plan, direction, selection, isRoot)];
    return anyOf(...variants, ...own);
  }

  /** @param tags The values of the discriminator that name this class. */
  #own(plan: Plan, direction: Direction, selection?: Selection, isRoot = false, tags?: unknown[]): JsonSchema {
    const { hal } = plan.scope;
    const list = inlineListOf(plan);
    if (list) {
      const object = (target: Plan['target']): JsonSchema => this.#inner(list.scope.plan(target), direction, selection);
      const item = itemIn(list.type, { direction, isResource: false, wrapsLists: !hal, object });
      return wrapped(item, (hal ? undefined : list.definition.xml?.list?.entry) ?? 'entry');
    }
    const members = membersOf(plan, direction, selection).map(unwrapped);
    const inner = (member: Member) => (target: Plan['target']) =>
      this.#inner(member.property.scope.plan(target), direction, member.selection);
    const embeds = members
      .filter(({ property }) => property.embedded)
      .map((member) => {
        const item = itemOf(member.type);
        return embedded(member.name, item?.kind === 'object' ? inner(member)(item.target) : { type: 'object' });
      });
    const isResource = hal && (isRoot || embeds.length > 0 || plan.rels.length > 0 || plan.providers.length > 0);
    const state = members
      .filter(({ property }) => !property.embedded)
      .flatMap((member) => xmlMember(member, { direction, isResource, wrapsLists: !hal, object: inner(member) }));
    const tag = plan.discriminator?.name;
    if (tags && tag) {
      const schema = plan.definition.discriminator?.xml?.attribute ? attribute({ enum: tags }) : { enum: tags };
      state.push([escapeName(tag.text), schema]);
    }
    return isResource ? resourceOf(state, embeds) : elementOf(state);
  }
}

export function pageCounts(): [string, JsonSchema][] {
  return ['page', 'offset', 'limit', 'pages', 'total'].map((name) => [name, { type: 'integer' }]);
}

function resourceOf(state: readonly XmlEntry[], embeds: readonly JsonSchema[]): JsonSchema {
  const text = (): JsonSchema => attribute({ type: 'string' });
  const link = {
    ...objectOf(Object.entries({ rel: text(), href: text() }), ['rel', 'href']),
    additionalProperties: text(),
  };
  const embed = embeds.length > 0 ? anyOf(...embeds) : { type: 'object' };
  return elementOf([['href', text()], ['link', arrayOf(link)], ...state, ['resource', arrayOf(embed)]]);
}

function elementOf(entries: readonly XmlEntry[]): JsonSchema {
  const named = entries.filter((entry): entry is [string, JsonSchema] => entry[0] !== undefined);
  const others = entries.flatMap(([name, schema]) => (name === undefined ? [schema] : []));
  return defined({ ...objectOf(named), additionalProperties: others.length > 0 ? anyOf(...others) : undefined });
}

/** Every embed is a `resource` element, and its `rel` tells which. */
function embedded(rel: string, content: JsonSchema): JsonSchema {
  return { allOf: [objectOf([['rel', attribute({ type: 'string', enum: [rel] })]], ['rel']), content] };
}
