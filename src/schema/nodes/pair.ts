import { itemAt, objectsOf, tagOf, type Node, type ObjectOption, type Option } from './node.js';

/** Notes where a schema's transforms make what it gives differ from what it takes. */
export function pair(input: Node, output: Node, seen: Map<Node, Set<Node>> = new Map()): void {
  if (seen.get(input)?.has(output)) return;
  seen.set(input, (seen.get(input) ?? new Set<Node>()).add(output));
  input.changesType ||= typesOf(input) !== typesOf(output);
  if (output.options.length === 0 && input.options.length > 0) output.madeFrom = input;
  if (input.options.length === 0 && output.options.length > 0) input.pipedInto = output;
  for (const one of input.options) {
    const other =
      one.kind === 'object' ? counterpart(one, input, output) : ofKind(one, output)[ofKind(one, input).indexOf(one)];
    if (one.kind === 'object') {
      const twin = other as ObjectOption | undefined;
      one.transformed ||= twin === undefined || twin.source !== one.source;
      for (const [key, { node }] of one.members) {
        const given = twin?.members.get(key)?.node;
        if (given) pair(node, given, seen);
      }
      if (one.rest && twin?.rest) pair(one.rest, twin.rest, seen);
    } else if (other && 'item' in one && 'item' in other) {
      for (let index = 0; index <= one.leading.length; index++) pair(itemAt(one, index), itemAt(other, index), seen);
    } else if (other && 'value' in one && 'value' in other) pair(one.value, other.value, seen);
  }
}

/** The object that a schema gives for one that it takes. */
export function counterpart(option: ObjectOption, input: Node, output: Node): ObjectOption | undefined {
  const [taken, given] = [objectsOf(input), objectsOf(output)];
  const [value] = [...(tagOf(taken)?.variants ?? [])].find(([, variant]) => variant === option) ?? [];
  const tagged = value === undefined ? undefined : tagOf(given)?.variants.get(value);
  return tagged ?? (taken.length === given.length ? given[taken.indexOf(option)] : undefined);
}

function ofKind({ kind }: Option, { options }: Node): Option[] {
  return options.filter((option) => option.kind === kind);
}

function typesOf({ options }: Node): string {
  return options.map((option) => (option.kind === 'scalar' ? option.type : option.kind)).join();
}
