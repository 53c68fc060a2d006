import { isRecord } from '../../data/members.js';
import { DefinitionError } from '../../errors/errors.js';
import type { Keywords } from '../standard.js';
import { HAS_RULES, NOT_NULL, NOTE } from './libraries.js';

/** Resolves the references, unions and intersections of one JSON Schema. */
export class Alternatives {
  private readonly known: Map<unknown, Keywords[]> = new Map();

  constructor(private readonly document: Keywords) {}

  /** Schemas of one type each, of which a value must fit one. Equal calls give the same `properties` objects. */
  of(schema: unknown): Keywords[] {
    if (!isRecord(schema)) return schema === false ? [] : [{}];
    let found = this.known.get(schema);
    if (found !== undefined) return found;
    // A union that contains itself gains nothing by that.
    this.known.set(schema, []);
    const { $ref, allOf, anyOf, oneOf, ...own } = schema;
    found = Array.isArray(own.type) ? own.type.map((type: unknown) => ({ ...own, type })) : [own];
    const unions = [anyOf, oneOf].filter(Array.isArray).map((union) => union.flatMap((one) => this.of(one)));
    const parts = [...(typeof $ref === 'string' ? [this.resolve($ref)] : []), ...(Array.isArray(allOf) ? allOf : [])];
    for (const others of [...parts.map((part) => this.of(part)), ...unions]) {
      found = found.flatMap((one) => others.map((other) => both(other, one)));
    }
    if (own[NOT_NULL]) found = found.filter(({ type }) => type !== 'null');
    this.known.set(schema, found);
    return found;
  }

  private resolve(reference: string): unknown {
    const steps = reference.split('/').slice(1);
    const follow = (at: unknown, step: string): unknown =>
      Reflect.get(Object(at), step.replaceAll('~1', '/').replaceAll('~0', '~'));
    const found = reference.startsWith('#') ? steps.reduce(follow, this.document) : undefined;
    if (found !== undefined) return found;
    throw new DefinitionError(`The schema refers to '${reference}', which is not a part of it.`);
  }
}

function both(a: Keywords, b: Keywords): Keywords {
  if (!isRecord(a.properties) || !isRecord(b.properties)) {
    // Of an object and a record, the record says what the other members are.
    const record = [a, b].find((one) => one.additionalProperties && !one.properties);
    return { ...a, ...b, ...(record && { additionalProperties: record.additionalProperties }) };
  }
  const [first, second] = [a.properties, b.properties];
  const shared = Object.keys(first).filter((key) => Object.hasOwn(second, key));
  const joined = Object.fromEntries(shared.map((key) => [key, { allOf: [first[key], second[key]] }]));
  const required = [a.required ?? [], b.required ?? []].flat();
  const whole = { [NOTE]: undefined, [HAS_RULES]: true, additionalProperties: undefined };
  return { ...a, ...b, ...whole, required, properties: { ...first, ...second, ...joined } };
}
