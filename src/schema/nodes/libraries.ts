import type { StandardSchema } from '../../metadata/definition.js';
import type { Class, ScalarType } from '../../metadata/value-type.js';
import type { Keywords, Side, StandardJsonSchema } from '../standard.js';
import type { ObjectSource } from './node.js';

// JSON Schema has no dates, bigints, sets, maps or classes. Each library lets its converter be told what to put there,
// through the `libraryOptions` of the standard. These put the number of a note.

export const NOTE = 'x-represent-hal-note';
export const HAS_RULES = 'x-represent-hal-rules';
export const NOT_NULL = 'x-represent-hal-not-null';

export type Note =
  | { readonly kind: 'scalar'; readonly type: ScalarType }
  | { readonly kind: 'instance'; readonly type: Class }
  | { readonly kind: 'set' | 'map'; readonly key?: object | undefined; readonly value?: object | undefined }
  | { readonly kind: 'object'; readonly source: ObjectSource }
  | { readonly kind: 'absent' };

/** A JSON Schema, with the notes that it refers to. */
export interface Converted {
  readonly root: Keywords;
  /** What a `$ref` starts from. */
  readonly document: Keywords;
  readonly notes: readonly Note[];
}

type Mark = (note: Note) => Keywords;

/** @param part A schema inside a set or a map of `schema`, to convert in its place. */
export function convert(schema: StandardJsonSchema, side: Side, part?: object): Converted {
  const { vendor } = schema['~standard'];
  const notes: Note[] = [];
  const mark: Mark = (note) => ({ [NOTE]: notes.push(note) - 1 });
  const run = (whole: object, libraryOptions: Keywords | undefined): Keywords =>
    (whole as StandardJsonSchema)['~standard'].jsonSchema[side]({ target: 'draft-2020-12', libraryOptions });
  if (vendor !== 'valibot') {
    const document = run(part ?? schema, Object.hasOwn(OPTIONS, vendor) ? OPTIONS[vendor]?.(mark) : undefined);
    return { root: document, document, notes };
  }
  // Its parts have no converter of their own, so they go along as definitions. A run may find more of them.
  const parts = [FIRST, ...(part ? [part] : [])];
  const lazies = resolved.get(schema) ?? new Map<unknown, unknown>();
  resolved.set(schema, lazies);
  for (;;) {
    const { length } = parts;
    const document = run(schema, valibot(mark, parts, lazies));
    if (parts.length === length) return { root: part ? { $ref: '#/$defs/part1' } : document, document, notes };
  }
}

/** What the getters of a Valibot schema's `lazy` parts gave. They make new schemas at each call. */
const resolved = /* @__PURE__ */ new WeakMap<object, Map<unknown, unknown>>();

/** A definition that is converted before all else, which is when a run is told what `resolved` has. */
const FIRST: object = { kind: 'schema', type: 'any' };

const SCALARS = new Map<string, ScalarType>([
  ['date', 'datetime'],
  ['bigint', 'bigint'],
]);

/** What Zod and Valibot have in common. */
function noteFor(type: string, key: object | undefined, value: object | undefined): Note | undefined {
  const scalar = SCALARS.get(type);
  if (scalar) return { kind: 'scalar', type: scalar };
  if (type === 'set' || type === 'map') return { kind: type, key, value };
  return type === 'undefined' || type === 'void' ? { kind: 'absent' } : undefined;
}

function instanceNote(type: unknown): Note {
  if (type === Date) return { kind: 'scalar', type: 'datetime' };
  if (type === Set || type === Map) return { kind: type === Set ? 'set' : 'map' };
  return { kind: 'instance', type: type as Class };
}

/** One source for each object, however often it is converted. */
const sources = /* @__PURE__ */ new WeakMap<object, ObjectSource>();

function objectNote(schema: object, members: Record<string, StandardSchema>): Note {
  if (!sources.has(schema)) sources.set(schema, { members });
  return { kind: 'object', source: sources.get(schema) as ObjectSource };
}

/** A pattern cannot carry flags, and without them it would refuse what the schema takes. */
function hasFlags(pattern: RegExp | undefined): boolean {
  return /[imsv]/.test(pattern?.flags ?? '');
}

interface ZodSchema {
  _zod: {
    bag?: { Class?: Class };
    def: {
      type: string;
      checks?: { _zod: { def: { pattern?: RegExp } } }[];
      shape?: Record<string, StandardSchema>;
      keyType?: object;
      valueType?: object;
    };
  };
}

function zod(mark: Mark): Keywords {
  const override = ({ zodSchema, jsonSchema }: { zodSchema: ZodSchema; jsonSchema: Keywords }): void => {
    const { def, bag } = zodSchema._zod;
    let note = bag?.Class ? instanceNote(bag.Class) : noteFor(def.type, def.keyType, def.valueType);
    if (def.shape) note = objectNote(def, def.shape);
    if (def.checks?.some(({ _zod }) => hasFlags(_zod.def.pattern))) {
      delete jsonSchema.pattern;
      delete jsonSchema.allOf;
    }
    Object.assign(jsonSchema, note && mark(note), def.checks?.length && { [HAS_RULES]: true });
  };
  return { unrepresentable: 'any', override };
}

interface ValibotPart {
  kind: string;
  type: string;
  entries?: Record<string, StandardSchema>;
  class?: Class;
  key?: object;
  value?: object;
  wrapped?: object;
  requirement?: unknown;
}

/** The transforms whose result is not of the type that went in. Valibot's converter goes on to report that type. */
const RESULTS: Readonly<Record<string, Keywords | 'date' | 'bigint'>> = {
  ...{ to_date: 'date', to_bigint: 'bigint', to_number: { type: 'number' }, to_boolean: { type: 'boolean' } },
  ...{ parse_boolean: { type: 'boolean' }, to_string: { type: 'string' }, stringify_json: { type: 'string' } },
  ...{ transform: {}, raw_transform: {}, parse_json: {}, find_item: {}, map_items: {}, reduce_items: {} },
};

/** @param parts The schemas to define. It gains those that the converter does not look into. */
function valibot(mark: Mark, parts: object[], lazies: Map<unknown, unknown>): Keywords {
  const overrideSchema = ({
    valibotSchema: part,
    jsonSchema,
    getterMap,
  }: {
    valibotSchema: ValibotPart;
    jsonSchema: Keywords;
    getterMap: Map<unknown, unknown>;
  }): void => {
    if (part === FIRST) for (const [getter, schema] of lazies) getterMap.set(getter, schema);
    if (part.type === 'lazy') for (const [getter, schema] of getterMap) lazies.set(getter, schema);
    if (part.wrapped && part.type.startsWith('non_')) {
      if (!parts.includes(part.wrapped)) parts.push(part.wrapped);
      jsonSchema.$ref = `#/$defs/part${parts.indexOf(part.wrapped)}`;
      if (part.type !== 'non_optional') jsonSchema[NOT_NULL] = true;
    }
    let note = part.class ? instanceNote(part.class) : noteFor(part.type, part.key, part.value);
    if (part.entries) note = objectNote(part.entries, part.entries);
    Object.assign(jsonSchema, note && mark(note));
  };
  const overrideAction = ({
    valibotAction: part,
    jsonSchema,
  }: {
    valibotAction: ValibotPart;
    jsonSchema: Keywords;
  }): Keywords => {
    const result = Object.hasOwn(RESULTS, part.type) ? RESULTS[part.type] : undefined;
    if (typeof result === 'string') return replace(jsonSchema, mark(noteFor(result, undefined, undefined) as Note));
    if (result) return replace(jsonSchema, result);
    if (part.type === 'regex' && hasFlags(part.requirement as RegExp)) delete jsonSchema.pattern;
    return Object.assign(jsonSchema, part.kind === 'validation' && { [HAS_RULES]: true });
  };
  const definitions = Object.fromEntries(parts.map((part, index) => [`part${index}`, part]));
  return { errorMode: 'ignore', definitions, overrideSchema, overrideAction };
}

function replace(keywords: Keywords, others: Keywords): Keywords {
  for (const key of Object.keys(keywords)) delete keywords[key];
  return Object.assign(keywords, others);
}

interface ArkTypeGap {
  code: string;
  base: Keywords;
  domain?: string;
  proto?: Class;
  unit?: unknown;
}

function arktype(mark: Mark): Keywords {
  const fallback = (gap: ArkTypeGap): Keywords => {
    const { code, base, domain, proto } = gap;
    if (code === 'predicate') return { ...base, [HAS_RULES]: true };
    const type = code === 'unit' ? typeof gap.unit : (domain ?? code);
    const note = proto ? instanceNote(proto) : noteFor(type, undefined, undefined);
    return { ...base, ...(note && mark(note)) };
  };
  return { fallback };
}

const OPTIONS: Readonly<Record<string, (mark: Mark) => Keywords>> = { zod, arktype };
