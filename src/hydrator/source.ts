import { own } from '../data/members.js';
import type { Plan, PropertyPlan } from '../plan/plan.js';
import { documentOf, type Traits } from '../resource/document.js';
import { isResource, type Resource } from '../resource/resource.js';
import { embeddedByRel, linksByRel } from '../resource/sections.js';

/** The members of one object in a document. */
export type Body = Readonly<Record<string, unknown>>;

/** One object of a document, with the objects it lies in. */
export class Source {
  readonly traits: Traits;
  /** What is being read from it, once that exists. */
  instance: object | undefined = undefined;
  /** The plan it is read by. Inline values share it with their owner. */
  plan: Plan | undefined = undefined;
  /** The properties whose `when` does not hold. */
  denied: ReadonlySet<PropertyPlan> | undefined = undefined;

  constructor(
    readonly body: Body,
    traits: Traits,
    readonly parent: Source | undefined,
    /** Made only when `resourceOf` asks for it. */
    public resource: Resource | undefined = undefined,
  ) {
    this.traits = traits;
  }

  /** The source for an object in this one, which in an edited document may be a `Resource` of another origin. */
  child(value: Body): Source {
    if (Object.getPrototypeOf(value) === Object.prototype || !isResource(value))
      return new Source(value, this.traits, this);
    const { body, traits } = documentOf(value);
    return new Source(body as Body, traits, this, value);
  }

  get links(): Body | undefined {
    return linksByRel(this.body._links);
  }

  get embeds(): Body | undefined {
    return embeddedByRel(this.body._embedded);
  }

  /** Whether it has a self link and nothing else. */
  get isOnlyLink(): boolean {
    for (const name in this.body) if (name !== '_links') return false;
    return this.href !== undefined && Object.keys(this.links as object).length === 1;
  }

  get href(): string | undefined {
    const self = own(this.links, 'self');
    return hrefOf(Array.isArray(self) ? self[0] : self);
  }
}

/** Where a link leads. A template leads nowhere until it is filled. */
export function hrefOf(link: unknown): string | undefined {
  const href = own(link, 'href');
  return typeof href === 'string' && own(link, 'templated') !== true ? href : undefined;
}

export function asList(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [value];
}
