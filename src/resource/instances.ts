import { DefinitionError } from '../errors/errors.js';
import { classOf } from '../metadata/prototypes.js';
import { definitionOf } from '../metadata/registry.js';

/** A Resource copies members as they are. It knows no plans, so it cannot leave out what a definition hides. */
export function refuseDefined(value: object): void {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype || prototype === Array.prototype) return;
  const type = classOf(prototype);
  if (type === undefined || definitionOf(type) === undefined) return;
  throw new DefinitionError(
    `The Resource holds a ${type.name}, whose definition it cannot apply. Use stringifyHal, toResource or toPlain.`,
  );
}

/** Looks wherever a `toJSON` could take members from, since a copy that it makes no longer shows its class. */
function refuseDefinedInside(value: object): void {
  const found = new Set<unknown>([value]);
  for (const each of found) {
    if (typeof each !== 'object' || each === null || ArrayBuffer.isView(each)) continue;
    refuseDefined(each);
    for (const member of Object.values(each)) found.add(member);
    if (each instanceof Map || each instanceof Set) for (const entry of each) found.add(entry);
  }
}

/** Follows a value as `JSON.stringify` will, through each `toJSON`, whose source may be private. */
export function refuseDefinedInJson(value: unknown, seen: Set<unknown> = new Set()): void {
  if (typeof value !== 'object' || value === null || seen.has(value) || ArrayBuffer.isView(value)) return;
  seen.add(value);
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON === 'function') refuseDefinedInside(value);
  const json: unknown = typeof toJSON === 'function' ? toJSON.call(value) : value;
  if (typeof json !== 'object' || json === null) return;
  refuseDefined(json);
  for (const member of Object.values(json)) refuseDefinedInJson(member, seen);
}
