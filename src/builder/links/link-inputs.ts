import { Name } from '../../formats/writer.js';
import { encodeValue } from '../../links/uri-template.js';
import type { LinkInput, LinkPlan, PlainHref } from '../../plan/plan.js';
import { isHollow } from './stray-href.js';

/** The values of a link's inputs, or undefined if its condition does not hold. */
export function readInputs({ when, inputs }: LinkPlan, object: object, context: unknown): unknown[] | undefined {
  if (when !== undefined && !when(object, context)) return undefined;
  return inputs.length === 1 ? [(inputs[0] as LinkInput).get(object, context)] : readAll(inputs, object, context);
}

function readAll(inputs: readonly LinkInput[], object: object, context: unknown): unknown[] {
  return inputs.map(({ get }) => get(object, context));
}

/** If the link and its values are plain, encodes the values in place and gives the text that goes around them. */
export function plainParts({ plain }: LinkPlan, values: unknown[], base: string): readonly Name[] | undefined {
  if (plain === undefined) return undefined;
  const isReady = values.length === 1 && Number.isSafeInteger(values[0]);
  if (!isReady && !encodeAll(values)) return undefined;
  return plain.base === base || !plain.takesBase ? plain.parts : rebase(plain, base);
}

/** Encodes the values in place, unless one is not a safe integer or text that can fill a segment of a path. */
function encodeAll(values: unknown[]): boolean {
  let needsEncoding = false;
  for (const value of values) {
    if (typeof value !== 'string') {
      if (!Number.isSafeInteger(value)) return false;
    } else if (!ORDINARY.test(value)) {
      if (isHollow(value) || LONE_SURROGATE.test(value)) return false;
      needsEncoding = true;
    }
  }
  for (let index = 0; needsEncoding && index < values.length; index++) {
    const value = values[index];
    if (typeof value === 'string') values[index] = encodeValue(value);
  }
  return true;
}

/** Most ids and slugs, which are written as they are. */
const ORDINARY = /^[\w-]+$/;
/** It has no encoding. The general way meets the same value, and names the link in its error. */
const LONE_SURROGATE = /\p{Surrogate}/u;

function rebase(plain: PlainHref, base: string): readonly Name[] {
  plain.base = base;
  return (plain.parts = [new Name(base + plain.start, true), ...plain.parts.slice(1)]);
}
