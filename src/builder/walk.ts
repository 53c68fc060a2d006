import type { Name, Writer } from '../formats/writer.js';
import type { Scope, TypePlan } from '../plan/plan.js';
import type { Selection } from '../plan/selection.js';
import type { Memo } from './memo.js';
import type { Waiting } from './promises/recorder.js';
import type { Settings } from './settings.js';
import type { Trail } from './trail.js';

/** What applies to a value because of where it stands. */
export interface Slot {
  readonly type: TypePlan | undefined;
  readonly scope: Scope;
  readonly selection: Selection | undefined;
}

/** Writes one value. With no name it is a list item or the root, which keep their place even when empty. */
export type Write = (walk: Walk, name: Name | undefined, value: unknown, slot: Slot) => void;

/** The state of one call that writes. `write-root.ts` makes it, and is the place to start reading. */
export interface Walk {
  readonly settings: Settings;
  /** False for a plain representation, which has no links and takes embeds for ordinary properties. */
  readonly hal: boolean;
  /** The two ways into a nested value. They are held here because they import the files that need to call them. */
  readonly writeValue: Write;
  readonly writeEmbed: Write;
  /** Counts a use of a plan, and may compile it. Set only where the writer is that of compact JSON. */
  compiler: ((memo: Memo) => void) | undefined;
  /** A recorder stands in for the real writer while a promise is outstanding. */
  writer: Writer;
  trail: Trail;
  root: unknown;
  mayWait: boolean;
  waiting: Waiting | undefined;
  /** The CURIE prefixes used so far. Undefined when the serializer has none, or they are written already. */
  prefixes: Set<string> | undefined;
  /** The rel that is kept of a resource that is cut short. Undefined keeps all its links. */
  stubRel: string | undefined;
}

/** The slot of a value that stands in for this one or is one of its items. */
export function retyped(slot: Slot, type: TypePlan | undefined): Slot {
  return type === slot.type ? slot : { type, scope: slot.scope, selection: slot.selection };
}

/** The slot of a member for which the selection has made this choice. */
export function narrowed(slot: Slot, selection: Selection | undefined): Slot {
  return selection === slot.selection ? slot : { type: slot.type, scope: slot.scope, selection };
}

/** The slot of a value that no declaration or selection reaches, such as the attribute of a link. */
export function bareSlot({ settings }: Walk): Slot {
  return { type: undefined, scope: settings.scope, selection: undefined };
}
