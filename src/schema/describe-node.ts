import type { Constraints } from '../metadata/definition.js';
import { present } from '../metadata/merge.js';
import type { Member, Node, Option } from './nodes/node.js';
import type { Facts } from './rules.js';
import type { Keywords } from './standard.js';

/** A member's keywords as the constraints of a definition, which is where forms and schemas look for them. */
export function constraintsOf({ node: { keywords, nullable, options }, required }: Member): Constraints {
  const bound = (inclusive: unknown, exclusive: unknown, step: number): unknown => {
    const isWhole = options.every((option) => option.kind === 'scalar' && option.type === 'integer');
    return inclusive ?? (isWhole && Number.isInteger(exclusive) ? Number(exclusive) + step : undefined);
  };
  return present({
    title: keywords.title || undefined,
    description: keywords.description || undefined,
    required: (required && !nullable) || undefined,
    minimum: bound(keywords.minimum, keywords.exclusiveMinimum, 1),
    maximum: bound(keywords.maximum, keywords.exclusiveMaximum, -1),
    minLength: keywords.minLength ?? keywords.minItems,
    maxLength: keywords.maxLength ?? keywords.maxItems,
    pattern: isUnicodePattern(keywords.pattern) ? keywords.pattern : undefined,
  }) as Constraints;
}

function isUnicodePattern(pattern: unknown): boolean {
  try {
    return typeof pattern === 'string' && Boolean(new RegExp(pattern, 'u'));
  } catch {
    return false;
  }
}

/** @param isPlanned The value is written by a shape or another type of its own, which describes it. */
export function factsOf({ node, required }: Member, isPlanned: boolean): Facts {
  const { format, examples, deprecated, exclusiveMinimum, exclusiveMaximum, multipleOf } = node.keywords;
  const own = { format, examples, deprecated, exclusiveMinimum, exclusiveMaximum, multipleOf };
  const keywords: Keywords = present({ ...own, default: required ? undefined : node.keywords.default });
  const [only] = node.options.length === 1 ? node.options : [];
  if (!isPlanned) Object.assign(keywords, shapeOf(node, []));
  else if (only && 'item' in only && only.item.options.every(({ kind }) => kind === 'scalar' || kind === 'enum')) {
    keywords.items = schemaOf(only.item, []);
  }
  return { required, nullable: node.nullable, keywords };
}

/** A JSON Schema that needs no other. Where the node leads back to itself, it allows anything. */
function schemaOf(node: Node, ancestors: readonly Node[]): Keywords {
  if (ancestors.includes(node)) return {};
  const { pattern, ...keywords } = node.keywords;
  return { ...keywords, ...(isUnicodePattern(pattern) && { pattern }), ...shapeOf(node, ancestors) };
}

function shapeOf(node: Node, ancestors: readonly Node[]): Keywords {
  const all = node.options.map((option) => optionSchema(option, (part) => schemaOf(part, [...ancestors, node])));
  if (all.length > 0 && node.nullable) all.push({ type: 'null' });
  return all.length > 1 ? { anyOf: all } : (all[0] ?? {});
}

function optionSchema(option: Option, inner: (node: Node) => Keywords): Keywords {
  switch (option.kind) {
    case 'scalar':
      if (option.type === 'datetime') return { type: 'string', format: 'date-time' };
      return { type: option.type === 'bigint' ? 'integer' : option.type };
    case 'enum':
      return { enum: option.values };
    case 'instance':
      return {};
    case 'list':
    case 'set': {
      const leading = option.leading.length > 0 && { prefixItems: option.leading.map(inner) };
      return { type: 'array', ...leading, items: inner(option.item) };
    }
    case 'map':
    case 'record':
      return { type: 'object', additionalProperties: inner(option.value) };
    case 'object': {
      const members = [...option.members];
      const properties = Object.fromEntries(members.map(([key, { node }]) => [key, inner(node)]));
      return { type: 'object', properties, required: members.flatMap(([key, { required }]) => (required ? key : [])) };
    }
  }
}
