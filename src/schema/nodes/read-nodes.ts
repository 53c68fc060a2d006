import { isRecord } from '../../data/members.js';
import type { Keywords, Side, StandardJsonSchema } from '../standard.js';
import { Alternatives } from './alternatives.js';
import { convert, HAS_RULES, NOTE, type Converted, type Note } from './libraries.js';
import { ANY, withoutRepeats, type MapOption, type Member, type Node, type ObjectOption, type Option } from './node.js';

const ANNOTATIONS = ['title', 'description', 'default', 'examples', 'deprecated'];
const CONSTRAINTS = [
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
  ...['minLength', 'maxLength', 'pattern', 'format', 'minItems', 'maxItems'],
];

const TEXT: Node = { options: [{ kind: 'scalar', type: 'string' }], nullable: false, keywords: {} };

/** What a schema takes or gives, as nodes. */
export function readNodes(schema: StandardJsonSchema, side: Side): Node {
  return new NodeReader(schema, side).part(undefined);
}

/** One JSON Schema that is being read. A set or a map of Zod or Valibot brings another. */
interface Context {
  readonly alternatives: Alternatives;
  readonly notes: Converted['notes'];
}

class NodeReader {
  /** By JSON Schema, or by the library's own schema for the part of a set or a map. */
  private readonly nodes: Map<unknown, Node> = new Map();
  private readonly objects: Map<unknown, ObjectOption> = new Map();

  constructor(
    private readonly schema: StandardJsonSchema,
    private readonly side: Side,
  ) {}

  part(part: object | undefined): Node {
    const known = this.nodes.get(part);
    if (known) return known;
    const { root, document, notes } = convert(this.schema, this.side, part);
    return this.node(root, { alternatives: new Alternatives(document), notes }, part);
  }

  private node(schema: unknown, context: Context, key: unknown = schema): Node {
    const known = this.nodes.get(key);
    if (known) return known;
    const all = alternativesOf(schema, context);
    const present = all.filter((one) => one.type !== 'null' && one.const !== null);
    const isOpen = present.some((one) => isAnything(one, context));
    const nullable = isOpen || present.length < all.length || all.some((one) => literalsOf(one)?.includes(null));
    const node: Node = { options: [], nullable, keywords: keywordsOf(present.length === 1 ? present[0] : schema) };
    // It is known before its parts are read, which may lead back to it.
    this.nodes.set(key, node);
    if (!isOpen) node.options = withoutRepeats(present.map((one) => this.option(one, context)));
    return node;
  }

  private option(schema: Keywords, context: Context): Option {
    const note = noteOf(schema, context);
    if (note?.kind === 'scalar' || note?.kind === 'instance') return note;
    if (note?.kind === 'set' || note?.kind === 'map') {
      const value = note.value ? this.part(note.value) : ANY;
      if (note.kind === 'set') return { kind: 'set', leading: [], item: value };
      return { kind: 'map', key: note.key ? this.part(note.key) : TEXT, value };
    }
    const literals = literalsOf(schema);
    if (literals) return { kind: 'enum', values: literals.filter((value) => value !== null) };
    if (schema.type === 'array') {
      const leading = Array.isArray(schema.prefixItems) ? schema.prefixItems.map((one) => this.node(one, context)) : [];
      return {
        kind: 'list',
        leading,
        item: this.node(schema.items || true, context),
        isClosed: 'prefixItems' in schema && !schema.items,
      };
    }
    // ArkType's `object` is any object, and looks like one with no members.
    const isAnyObject =
      this.schema['~standard'].vendor === 'arktype' && Object.keys(schema.properties ?? {}).length === 0;
    if (isRecord(schema.properties) && !isAnyObject) return this.object(schema, schema.properties, context);
    if (schema.type !== 'object') return { kind: 'scalar', type: schema.type as 'string' };
    const patterned = isRecord(schema.patternProperties) && { anyOf: Object.values(schema.patternProperties) };
    const value = this.node(schema.additionalProperties || patterned || true, context);
    return { kind: 'record', key: TEXT, value, names: namesOf(schema, context) };
  }

  private object(schema: Keywords, properties: Keywords, context: Context): ObjectOption {
    const note = noteOf(schema, context);
    const source = note?.kind === 'object' ? note.source : undefined;
    const known = this.objects.get(source ?? properties);
    // A rule may stand on a wrapper or a pipe, in only one of the places that use the object.
    if (known) return Object.assign(known, schema[HAS_RULES] === true && { hasRules: true });
    const { additionalProperties: others } = schema;
    const members = new Map<string, Member>();
    const strict = others === false && this.side === 'input';
    const hasRules = schema[HAS_RULES] === true;
    const option = { kind: 'object' as const, members, rest: undefined as Node | undefined, strict, source, hasRules };
    this.objects.set(source ?? properties, option);
    const required = new Set(Array.isArray(schema.required) ? schema.required : []);
    for (const [key, member] of Object.entries(properties)) {
      if (this.side === 'output' && alternativesOf(member, context).length === 0) continue;
      members.set(key, { node: this.node(member, context), required: required.has(key) });
    }
    if (others) option.rest = this.node(others, context);
    return option;
  }
}

/** None where there can be no value, as for `never` and `undefined`. */
function alternativesOf(schema: unknown, context: Context): Keywords[] {
  const isNever = ({ not }: Keywords): boolean => isRecord(not) && Object.keys(not).length === 0;
  return context.alternatives.of(schema).filter((one) => !isNever(one) && noteOf(one, context)?.kind !== 'absent');
}

function namesOf(record: Keywords, context: Context): MapOption['names'] {
  const lists = alternativesOf(record.propertyNames, context).map(literalsOf);
  if (!lists.includes(undefined)) {
    const names = new Set(lists.flat().map(String));
    return (key) => names.has(key);
  }
  if (!isRecord(record.patternProperties) || record.additionalProperties) return undefined;
  const patterns = Object.keys(record.patternProperties).map((source) => new RegExp(source));
  return (key) => patterns.some((pattern) => pattern.test(key));
}

function noteOf(schema: Keywords, { notes }: Context): Note | undefined {
  return notes[schema[NOTE] as number];
}

function literalsOf(schema: Keywords): (string | number | boolean | null)[] | undefined {
  const literals = 'const' in schema ? [schema.const] : schema.enum;
  const areScalars = Array.isArray(literals) && literals.every((value) => value === null || typeof value !== 'object');
  return areScalars ? literals : undefined;
}

function isAnything(schema: Keywords, context: Context): boolean {
  return !(schema.type || schema.properties || noteOf(schema, context) || literalsOf(schema));
}

function keywordsOf(schema: unknown): Keywords {
  if (!isRecord(schema)) return {};
  const says = (key: string): boolean => {
    const value = schema[key];
    // Zod bounds every integer by what a double holds, and spells each format out as a long pattern.
    if (typeof value === 'number' && Math.abs(value) === Number.MAX_SAFE_INTEGER) return false;
    // A default for a date or an id is one sample of a function's results.
    if (key === 'default' && (NOTE in schema || schema.format !== undefined)) return false;
    return value !== undefined && !(key === 'pattern' && schema.format !== undefined);
  };
  return Object.fromEntries([...ANNOTATIONS, ...CONSTRAINTS].filter(says).map((key) => [key, schema[key]]));
}
