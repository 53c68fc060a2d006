import type { Name } from '../writer.js';
import type { Tag } from './tag.js';
import type { Role } from './vocabulary.js';

/** What a level holds: `rels` for a section, and `entries` or `attributes` for a map that has such an XML shape. */
export type Content = 'root' | 'state' | 'link attributes' | 'rels' | 'items' | 'entries' | 'attributes';

/** An object, list or section that has begun and not ended. One is kept for each depth and used again. */
export class Level {
  members: Content = 'root';
  /** What the elements of its members stand for. */
  role: Role = 'state';
  /** Whether it has an element of its own to close. A section and a list that repeats its element have none. */
  hasElement: boolean = false;
  /** Whether `link`, `resource`, `href` and `rel` have their HAL meaning in its element. */
  isResource: boolean = false;
  /** The level of the resource whose href its link becomes. */
  selfOf: Level | undefined = undefined;
  href: string | undefined = undefined;
  hasHref: boolean = false;
  /** The rel of its items. */
  rel: Name | undefined = undefined;
  /** The element of its items or entries. */
  tag: Tag | undefined = undefined;
  keyAttribute: string = '';
  cdata: boolean = false;
  /** Content so far. */
  count: number = 0;
  /** Attributes so far that hold a member. */
  attributes: number = 0;
  /** Whether a marker must keep it from being read as something else when it is short or empty. */
  exact: boolean = false;
  /** Whether its first item is a null that waits to see if more follow. */
  holdsNull: boolean = false;
  private child: Level | undefined = undefined;

  constructor(readonly parent: Level | undefined) {}

  enter(members: Content, role: Role, hasElement: boolean): Level {
    const level = (this.child ??= new Level(this));
    level.members = members;
    level.role = role;
    level.hasElement = hasElement;
    level.isResource = level.hasHref = level.cdata = level.exact = false;
    level.selfOf = level.href = level.rel = level.tag = undefined;
    level.count = level.attributes = 0;
    return level;
  }
}
