import type { Definition, PropertyDefinition } from '../metadata/definition.js';
import { present } from '../metadata/merge.js';
import { addDefinition } from '../metadata/parts.js';
import { makeShape } from '../metadata/shape.js';
import { enumOf, listOf, mapOf, setOf, type Shape, type ValueType } from '../metadata/value-type.js';
import { constraintsOf, factsOf } from './describe-node.js';
import { namedKeysOnly, namedOnly, namesKeys } from './named-only.js';
import { merged, objectsOf, tagOf, type Member, type Node, type ObjectOption } from './nodes/node.js';
import { construct } from './reading/parse.js';
import { withRules, type MemberRules, type SchemaRules } from './rules.js';
import { capitalised, defineUnion, isDiscriminator } from './unions.js';

/** One property: what the schema takes for it, what it gives, and what the application adds. */
export interface Sides {
  readonly input: Member | undefined;
  readonly output: Member | undefined;
  readonly own: PropertyDefinition;
}

/** Makes the types, and the shapes of the objects, that lie inside one schema. */
export class InnerShapes {
  private readonly shapes: Map<ObjectOption, Shape> = new Map();
  /** By their first variant. */
  private readonly unions: Map<ObjectOption, { variants: ObjectOption[]; shape: Shape }[]> = new Map();

  /** Lets a schema that contains itself have the rules of its own shape there too. */
  adopt(objects: ObjectOption[], shape: Shape): void {
    const [first] = objects as [ObjectOption];
    if (objects.length === 1) this.shapes.set(first, shape);
    else this.unions.set(first, [...(this.unions.get(first) ?? []), { variants: objects, shape }]);
  }

  property(name: string, { input, output, own }: Sides): [PropertyDefinition, MemberRules] {
    const [taken, given] = [input ?? output, output ?? input] as [Member, Member];
    const { serialize } = own;
    const type = own.type ?? (serialize === undefined ? this.typeOf(given.node, name) : undefined);
    const named = (value: unknown): unknown => namedOnly(given.node, value);
    const isOpen =
      type === undefined &&
      ((given.node.madeFrom ?? given.node).options.some(holdsValues) || (given.node.options.length > 1 && !serialize));
    const definition: PropertyDefinition = present({
      ...constraintsOf(taken),
      ...{ show: true, readOnly: !input || undefined, writeOnly: !output || undefined },
      ...present(own),
      type,
    });
    if (isOpen && typeof (serialize ?? named) === 'function') {
      definition.serialize = (value, ...rest) => (serialize ? serialize(named(value), ...rest) : named(value));
    }
    if (type !== undefined && !own.type && namesKeys(given.node)) {
      definition.serialize = (value) => namedKeysOnly(given.node, value);
    }
    const reading = own.type === undefined ? { type: this.typeOf(taken.node, name) } : undefined;
    const facts = factsOf(given, type !== undefined);
    const isChanged = own.type !== undefined || serialize !== undefined;
    const rules: MemberRules = {
      own,
      reading,
      input: reading ? factsOf(taken, reading.type !== undefined) : { ...factsOf(taken, true), keywords: {} },
      output: isChanged ? { ...facts, keywords: {} } : facts,
    };
    return [definition, rules];
  }

  /** Undefined where no declared type says the same as the schema. */
  private typeOf(node: Node, name: string, ancestors: readonly Node[] = []): ValueType | undefined {
    const { options } = node;
    const [option] = options;
    if (option === undefined || ancestors.includes(node)) return undefined;
    const inner = (part: Node): ValueType | undefined => this.typeOf(part, name, [...ancestors, node]);
    if (options.length > 1 || option.kind === 'object') {
      const isPlain = options.every((one) => one.kind === 'object' && one.rest === undefined);
      const shape = isPlain ? this.shapeOf(objectsOf(node), name) : undefined;
      return shape && (() => shape);
    }
    switch (option.kind) {
      case 'scalar':
        return option.type;
      case 'instance':
        return () => option.type;
      case 'enum':
        if (option.values.every((value) => typeof value !== 'boolean')) return enumOf(option.values);
        return option.values.length === 1 ? 'boolean' : undefined;
      case 'list':
      case 'set': {
        const item = option.leading.length === 0 ? inner(option.item) : undefined;
        return item && (option.kind === 'set' ? setOf(item) : listOf(item));
      }
      default: {
        const value = inner(option.value);
        return value && mapOf(inner(option.key) ?? 'string', value);
      }
    }
  }

  private shapeOf(objects: ObjectOption[], name: string): Shape | undefined {
    const [first] = objects as [ObjectOption];
    if (objects.length === 1) return this.shapes.get(first) ?? this.define(first, this.fresh(objects, name));
    const isSame = ({ variants }: { variants: ObjectOption[] }): boolean =>
      variants.length === objects.length && variants.every((variant) => objects.includes(variant));
    const tag = tagOf(objects);
    const known = this.unions.get(first)?.find(isSame)?.shape;
    if (known || !isDiscriminator(tag)) return known;
    const base = this.fresh(objects, name);
    // A patch need not repeat the discriminator, and the schema is the one to say that it is missing or wrong.
    const fallback = this.define(merged(objects), makeShape(`${name}Any`), {
      properties: { [tag.key]: { name: tag.key } },
    });
    defineUnion(base, tag, { name: tag.key }, (object, shape, more) => this.define(object, shape, more), fallback);
    return base;
  }

  private fresh(objects: ObjectOption[], name: string): Shape {
    const shape = makeShape(name);
    this.adopt(objects, shape);
    return shape;
  }

  private define(object: ObjectOption, shape: Shape, more: Definition = {}): Shape {
    const entries = [...object.members].map(([key, member]) => {
      const own = more.properties?.[key] ?? {};
      return [key, this.property(shape.name + capitalised(key), { input: member, output: member, own })] as const;
    });
    addDefinition(shape, { ...more, ...definitionFrom(entries, { strict: object.strict, parse: undefined }) });
    return shape;
  }
}

type Entry = readonly [key: string, property: readonly [PropertyDefinition, MemberRules]];

export function definitionFrom(entries: readonly Entry[], rules: Omit<SchemaRules, 'members'>): Definition<object> {
  return {
    exclusionPolicy: 'all',
    properties: Object.fromEntries(entries.map(([key, [definition]]) => [key, definition])),
    schema: withRules({ ...rules, members: new Map(entries.map(([key, [, member]]) => [key, member])) }),
    construct,
  };
}

function holdsValues({ kind }: Node['options'][number]): boolean {
  return kind !== 'scalar' && kind !== 'enum' && kind !== 'instance';
}
