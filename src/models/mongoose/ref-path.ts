import { memberAt, type Members } from '../../data/members.js';

// A `refPath` starts at the root document, and a subdocument is written without its parent at hand. So each parent
// leaves a note for the subdocuments in it, which are written next.

interface Holder {
  readonly members: Members;
  readonly name: string;
}

const holders = new WeakMap<object, Holder>();

/** @param subdocuments The values of each subdocument that `members` holds at the path `name`. */
export function noteHolder(members: Members, name: string, subdocuments: readonly Members[]): void {
  for (const one of subdocuments) holders.set(one, { members, name });
}

/** The path from the root document to the path `name` of a row. */
export function fullPath(members: Members, name: string): string {
  return prefixOf(members) + name;
}

/** The value at a path from the root document, taken from the list items that enclose this row. */
export function valueAt(members: Members, path: string): unknown {
  const bare = path.replace(/\.(?:\d+|\$\*)(?=\.)/g, '');
  const row = enclosing(members).find((one) => bare.startsWith(prefixOf(one))) ?? members;
  return at(row, bare.slice(prefixOf(row).length)) ?? byLastSteps(members, path);
}

/** A row and those around it, the root last. */
function enclosing(members: Members): Members[] {
  const rows = new Set([members]);
  // A set also visits what is added to it, and ends the climb in data that contains itself.
  for (const row of rows) rows.add(holders.get(row)?.members ?? row);
  return [...rows];
}

function prefixOf(members: Members): string {
  const names = enclosing(members).flatMap((row) => holders.get(row)?.name ?? []);
  return names.reduce((prefix, name) => `${name}.${prefix}`, '');
}

function at(members: Members, path: string): unknown {
  return memberAt(members, path.split('.'));
}

/** A subdocument that is written on its own has only the last steps of the path. */
function byLastSteps(members: Members, path: string): unknown {
  return at(members, path) ?? (path.includes('.') ? byLastSteps(members, path.replace(/^[^.]*\./, '')) : undefined);
}
