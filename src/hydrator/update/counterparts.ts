import { isRecord } from '../../data/members.js';
import type { Plan } from '../../plan/plan.js';
import { choose } from '../document/members.js';
import { hrefOfObject, identityIn, idOfObject, isNamed, spellId, type Identity } from '../identity.js';
import type { ObjectType, Site } from '../reading.js';
import { valueOf } from '../slots.js';
import { planOfObject } from '../subtypes.js';
import { digestOf } from './digest.js';
import { inherit, inheritedFrom } from './inherit.js';
import { sameValue } from './same-value.js';

const MOST_BASE_SEGMENTS = 16;

/** Items that their digest does not tell apart are compared one by one, and this keeps that from growing with the list. */
const MOST_COMPARED = 16;

/** Finds the old item that each item of a list in the input stands for: by id, by self link, or by all that it shows. */
export class Counterparts {
  private readonly plan: Plan;
  private readonly identities: readonly Identity[];
  /** By position in the input, the position of the old item that it names. */
  private readonly names: readonly (number | undefined)[];
  private readonly taken: Set<number | undefined>;
  /** The positions of the old items by their digest, last first. */
  private digests: Map<string, number[]> | undefined = undefined;

  constructor(
    { target }: ObjectType,
    private readonly olds: readonly unknown[],
    raws: readonly unknown[],
    private readonly site: Site,
  ) {
    const { settings } = site.reading;
    const plan = (this.plan = site.scope.plan(target));
    const sources = raws.map((raw) => (isRecord(raw) ? site.source.child(raw) : undefined));
    this.identities = sources.map((source, at) =>
      source ? identityIn(plan, source) : { id: spellId([raws[at]]), href: spellId([raws[at]]) },
    );
    const byId = this.index((old) => idOfObject(plan, old, settings.context));
    let byHref: Map<string | undefined, number | undefined> | undefined;
    const names = this.identities.map(({ id, href }) => {
      if (byId.has(id) || href === undefined) return byId.get(id);
      const index = (byHref ??= this.index((old) => hrefOfObject(plan, old, settings)));
      return index.get(tailsOf(href).find((tail) => index.has(tail)));
    });
    // Two objects in full cannot both be the old one. Their id is a placeholder, such as 0, or one of them is a copy.
    const isFull = (at: number): boolean => sources[at]?.isOnlyLink === false;
    const claims = new Map<number | undefined, number>();
    names.forEach((name, at) => isFull(at) && claims.set(name, (claims.get(name) ?? 0) + 1));
    this.names = names.map((name, at) => (isFull(at) && claims.get(name) !== 1 ? undefined : name));
    this.taken = new Set(this.names);
  }

  /** The old item that the input's item at this position names. A related row with no name is known by its position. */
  named(at: number): unknown {
    const name = this.names[at] ?? (this.site.relation ? at : undefined);
    return name === undefined ? undefined : this.olds[name];
  }

  /** Gives the old item in place of a new one that shows the same, since it also has what the input could not see. */
  settle(read: unknown, at: number): unknown {
    const { site, olds } = this;
    const { reading, scope, selection } = site;
    if (this.names[at] !== undefined || !isRecord(read) || !reading.update.built.has(read)) return read;
    const plan = planOfObject(this.plan, read);
    const fits = (position: number): boolean => this.fits(read, plan, at, position);
    const position = fits(at) ? at : this.candidates(read).find(fits);
    const old = position === undefined ? undefined : (olds[position] as object);
    if (old === undefined) return read;
    this.taken.add(position);
    if (sameValue(read, old, scope, reading)) return old;
    if (reading.storing)
      inherit(read, plan, inheritedFrom(old, plan, plan, reading, selection, 'unseen'), reading, true);
    return read;
  }

  private fits(read: object, plan: Plan, at: number, position: number): boolean {
    const { reading, selection } = this.site;
    const { settings } = reading;
    const old = this.olds[position];
    if (this.taken.has(position) || !isRecord(old) || reading.update.objects.has(old)) return false;
    const own = planOfObject(this.plan, old);
    if (own !== plan && this.plan.discriminator) return false;
    if (isNamed(this.identities[at] as Identity, own, old, settings) === false) return false;
    return reading.slots(plan).all.every((slot) => {
      const { property } = slot;
      if (choose(property, selection) === false || property.when?.(old, settings.context) === false) return true;
      const [value, before] = [valueOf(slot, read, settings.context), valueOf(slot, old, settings.context)];
      return sameValue(value, before, property.scope, reading);
    });
  }

  private candidates(read: object): number[] {
    const digest = (item: unknown): string => digestOf(item, this.plan, this.site);
    if (this.digests === undefined) {
      this.digests = new Map();
      for (let position = this.olds.length - 1; position >= 0; position--) {
        const key = this.taken.has(position) ? undefined : digest(this.olds[position]);
        if (key !== undefined && !this.digests.get(key)?.push(position)) this.digests.set(key, [position]);
      }
    }
    const positions = this.digests.get(digest(read)) ?? [];
    while (positions.length > 0 && this.taken.has(positions.at(-1))) positions.pop();
    return positions.slice(-MOST_COMPARED).reverse();
  }

  /** The positions of the old items by a key. One that several of them have leads to none. */
  private index(keyOf: (old: object) => string | undefined): Map<string | undefined, number | undefined> {
    const { olds } = this;
    const index = new Map<string | undefined, number | undefined>();
    olds.forEach((old, position) => {
      const key = isRecord(old) ? keyOf(old) : undefined;
      if (key === undefined) return;
      if (!index.has(key)) index.set(key, position);
      else if (olds[index.get(key) ?? -1] !== old) index.set(key, undefined);
    });
    return index;
  }
}

/** An href as it is, and without each base URL that it could have. */
function tailsOf(href: string): string[] {
  const segments = href.split('/');
  return [href, ...segments.slice(1, MOST_BASE_SEGMENTS).map((_, index) => `/${segments.slice(index + 1).join('/')}`)];
}
