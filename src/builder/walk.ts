import type { Name, Writer } from '../formats/writer.js';
import type { Plan } from '../plan/plan.js';
import type { Waiting } from './promises/recorder.js';
import type { Settings } from './settings.js';
import { Slot } from './slot.js';
import type { Trail } from './trail.js';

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
  compiler: ((plan: Plan, object: object) => void) | undefined;
  /** Whether the writer is told the type and id of each resource. The built-in ones have no use for them. */
  identifies: boolean;
  /** Where the document goes in the end. */
  readonly output: Writer;
  /** The output, or a recorder that stands in for it while calls have to wait. */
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

/** The slot of a value that no declaration or selection reaches, such as the attribute of a link. */
export function bareSlot({ settings }: Walk): Slot {
  return new Slot(undefined, settings.scope, undefined);
}
