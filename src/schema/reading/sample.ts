import type { Node } from '../nodes/node.js';

const FORMATS = new Map([
  ['uuid', '00000000-0000-4000-8000-000000000000'],
  ['date-time', '2000-01-01T00:00:00.000Z'],
  ['date', '2000-01-01'],
  ['email', 'someone@example.com'],
  ['uri', 'https://example.com/'],
]);

/** A value that the schema is likely to take, to stand in for one that input cannot give. It is never kept. */
export function sampleOf(node: Node, ancestors: readonly Node[] = []): unknown {
  const [option] = node.options;
  if (node.nullable || option === undefined || ancestors.includes(node)) return null;
  const inner = (part: Node): unknown => sampleOf(part, [...ancestors, node]);
  switch (option.kind) {
    case 'enum':
      return option.values[0];
    case 'instance':
      return Object.create(option.type.prototype as object);
    case 'list':
      return option.leading.map(inner);
    case 'set':
      return new Set();
    case 'map':
      return new Map();
    case 'record':
      return {};
    case 'object': {
      const required = [...option.members].filter(([, member]) => member.required);
      return Object.fromEntries(required.map(([key, member]) => [key, inner(member.node)]));
    }
    default:
      return scalarSample(option.type, node.keywords);
  }
}

function scalarSample(type: string, keywords: Node['keywords']): unknown {
  const { format, minLength = 1, minimum, maximum, exclusiveMinimum = 0 } = keywords;
  if (type === 'string') return FORMATS.get(String(format)) ?? '1'.repeat(Number(minLength));
  if (type === 'datetime') return new Date();
  if (type === 'boolean') return false;
  return type === 'bigint' ? 1n : (minimum ?? maximum ?? Number(exclusiveMinimum) + 1);
}
