import { Collection } from './collection.js';
import { GenericRepresentationBuilder } from './generic-builder.js';
import { selfHrefOf } from './links/resolve-link.js';
import { defer } from './promises/holes.js';
import { run } from './run.js';
import { collectionOf } from './write-root.js';

/**
 * The generic walk with links and embeds added.
 *
 * @example new HalBuilder(writer, serializer.settingsFor({ view: 'staff' })).build(order);
 */
export class HalBuilder extends GenericRepresentationBuilder {
  /** @internal */
  protected override get writesHal(): boolean {
    return true;
  }

  /** @internal The href of a value's self link, or undefined if it has none. */
  hrefOf(value: unknown): string | undefined {
    const { walk } = this;
    const { settings } = walk;
    walk.root = value;
    return run(walk, () => {
      const href = selfHrefOf(settings, collectionOf(walk, value) ?? value, settings.type, settings.scope);
      if (href instanceof Promise) defer(walk, href, () => undefined);
      return href as string | undefined;
    });
  }

  /** @internal Writes only the root's links, or those of one rel, so that no hook, getter or list of items runs. */
  buildLinks(value: unknown, rel: string | undefined): Promise<void> | undefined {
    const { walk } = this;
    const collection = collectionOf(walk, value);
    walk.trail.embedLevels = 0;
    walk.stubRel = rel;
    return this.buildAsync(collection ? new Collection([], { links: collection.links }) : value);
  }
}
