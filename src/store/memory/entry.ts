import { lineage } from '../../metadata/prototypes.js';
import type { Target } from '../../metadata/value-type.js';
import { compare } from '../criteria.js';
import { idProperties } from '../ids.js';
import type { Id, Relation } from '../store.js';
import { newRevision } from './random.js';

type Links = Map<string, Set<Entry>>;

/** One row. Each link is kept on both of its rows, so that neither side has to be searched for. */
export class Entry {
  /** All but the relations. */
  values = new Map<string, unknown>();
  revision = newRevision();
  /** By a relation of this row that is no mirror, the rows it leads to. */
  readonly outgoing: Links = new Map();
  /** By the name of their relation, the rows that lead here. */
  readonly incoming: Links = new Map();

  /** @param type The table's class or a subclass. */
  constructor(
    readonly id: Id,
    readonly type: Target,
  ) {}

  isOf(target: Target): boolean {
    return this.type === target || lineage(this.type).includes(target);
  }

  related({ property, target, mappedBy }: Relation): Entry[] {
    const others = mappedBy === undefined ? this.outgoing.get(property) : this.incoming.get(mappedBy);
    return [...(others ?? [])].filter((other) => other.isOf(target));
  }

  /** A property's value, where a to-one relation is the id that it leads to. */
  valueAt(property: string): unknown {
    const [other] = this.outgoing.get(property) ?? [];
    return other ? other.id : this.values.get(property);
  }

  link(property: string, other: Entry): void {
    this.outgoing.set(property, (this.outgoing.get(property) ?? new Set<Entry>()).add(other));
    other.incoming.set(property, (other.incoming.get(property) ?? new Set<Entry>()).add(this));
  }

  unlink(property: string, other: Entry): void {
    this.outgoing.get(property)?.delete(other);
    other.incoming.get(property)?.delete(this);
  }

  /** Replaces the rows that a relation leads to. */
  relink(property: string, others: readonly Entry[]): void {
    for (const other of [...(this.outgoing.get(property) ?? [])]) this.unlink(property, other);
    for (const other of others) this.link(property, other);
  }
}

export function byId(a: Entry, b: Entry): number {
  for (const key of idProperties(a.type)) {
    const order = compare(a.values.get(key), b.values.get(key));
    if (order) return order;
  }
  return String(a.id).localeCompare(String(b.id), 'en');
}
