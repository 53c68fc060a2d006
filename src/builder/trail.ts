import { Fault } from '../errors/fault.js';
import { pathTo, type Step } from '../errors/path.js';
import type { Traits } from '../resource/document.js';

/** Where a walk is: its ancestors, the way to them, and how much deeper it may go. */
export class Trail {
  depth: number = 0;
  /** Levels of embeds, and of objects in ordinary state, that may still be written in full. */
  embedLevels: number = Infinity;
  objectLevels: number = Infinity;
  /** Set within the plain data of a document, whose keys and numbers can mean more than they do elsewhere. */
  traits: Traits | undefined = undefined;
  private owners: (object | undefined)[] = [undefined];
  /** The step into each level above this one, and the step within this one. */
  private steps: (Step | undefined)[] = [undefined];
  private step: Step | undefined = undefined;

  constructor(private readonly limit: number) {}

  /** Ancestors only: an object shared by two siblings is not a cycle. */
  has(owner: object): boolean {
    for (let depth = this.depth; depth > 0; depth--) if (this.owners[depth] === owner) return true;
    return false;
  }

  /** Goes one level down, into `owner` if the level is an object that could repeat. */
  enter(owner: object | undefined): void {
    if (this.depth >= this.limit) throw tooDeep(this.limit);
    this.steps[this.depth] = this.step;
    this.owners[++this.depth] = owner;
    this.step = undefined;
  }

  /** Enters an object that must not be one of its own ancestors. */
  enterOnce(owner: object): void {
    if (this.has(owner)) throw cycle();
    this.enter(owner);
  }

  leave(): void {
    this.step = this.steps[--this.depth];
  }

  /** Notes which member of the current level is being written. */
  at(step: Step | undefined): void {
    this.step = step;
  }

  /** Whether no member or item has been entered. */
  get isAtRoot(): boolean {
    return this.path('') === '';
  }

  path(root: string): string {
    return [...this.steps.slice(0, this.depth), this.step].reduce<string>(
      (path, step) => (step === undefined ? path : pathTo(path, step)),
      root,
    );
  }

  /** A copy from which the walk can go on later. */
  clone(): Trail {
    const copy = Object.assign(new Trail(this.limit), this);
    copy.owners = this.owners.slice(0, this.depth + 1);
    copy.steps = this.steps.slice(0, this.depth + 1);
    return copy;
  }
}

export function cycle(): Fault {
  return new Fault('cycle', 'refers back to an object that contains it. Embed it, link to it or hide it');
}

function tooDeep(limit: number): Fault {
  return new Fault('too_deep', `is nested more than ${limit} levels deep`);
}
