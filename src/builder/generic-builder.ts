import type { Writer } from '../formats/writer.js';
import { isThenable } from './kinds.js';
import { runAsync } from './promises/holes.js';
import { run } from './run.js';
import type { Settings } from './settings.js';
import type { Walk } from './walk.js';
import { newWalk, writeRoot } from './write-root.js';

/**
 * Walks one value by its plans and tells a `Writer` what it finds, with no links and with embeds as ordinary properties.
 *
 * @example new GenericRepresentationBuilder(writer, serializer.settingsFor({ view: 'staff' })).build(order);
 */
export class GenericRepresentationBuilder {
  /** @internal */
  readonly walk: Walk;

  constructor(writer: Writer, settings: Settings) {
    // What is remembered for one call is kept by its settings, which a caller may give to several builders.
    this.walk = newWalk(writer, { ...settings }, this.writesHal);
  }

  /** @internal */
  protected get writesHal(): boolean {
    return false;
  }

  /** Writes the value. A builder is good for one value. */
  build(value: unknown): void {
    run(this.walk, () => writeRoot(this.walk, value));
  }

  /** Writes the value, and awaits the promises in what is shown. It gives a promise only if it met one. */
  buildAsync(value: unknown): Promise<void> | undefined {
    if (isThenable(value)) return Promise.resolve(value).then((root) => this.buildAsync(root));
    return runAsync(this.walk, () => writeRoot(this.walk, value));
  }
}
