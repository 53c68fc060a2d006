import { LimitError, RepresentError, ValidationError, type Issue } from '../errors/errors.js';
import { IssueList } from '../errors/issue-list.js';
import { pathTo, type Step } from '../errors/path.js';
import type { HydrateSettings } from './options.js';
import type { Source } from './source.js';
import { Update } from './update.js';

/** Stands for a value whose fault has been reported, so that reading goes on to find the others. */
export const FAULTY: unique symbol = Symbol('faulty');

/** The state of one call: where it is in the document and what it has found wrong. */
export class Reading {
  readonly issues: IssueList;
  readonly update = new Update();
  /** Whether nested objects and maps are merged here. Lists never are, nor anything in them. */
  merging: boolean;
  #steps: Step[] = [];

  /**
   * @param root The name that messages start with.
   * @param holder The collection, when the objects asked for are its items.
   */
  constructor(
    private readonly root: string,
    readonly settings: HydrateSettings,
    readonly hal: boolean,
    readonly holder?: Source,
  ) {
    this.issues = new IssueList(settings.limits.issues);
    this.merging = settings.merge === true;
  }

  get steps(): readonly Step[] {
    return this.#steps;
  }

  get path(): string {
    return this.#steps.reduce(pathTo, '');
  }

  enter(step: Step): void {
    const { depth } = this.settings.limits;
    if (this.#steps.push(step) <= depth) return;
    throw new LimitError('too_deep', `The input is nested more than ${depth} levels deep.`, { path: this.path });
  }

  leave(): void {
    this.#steps.pop();
  }

  /** Goes back to a place that was read earlier. */
  revisit(steps: readonly Step[]): void {
    this.#steps = [...steps];
  }

  /** @param predicate The rest of a sentence that starts with the place, which is here or `further` in. */
  fault(code: string, predicate: string, ...further: Step[]): typeof FAULTY {
    this.issues.add(() => this.#issue(code, predicate, further));
    return FAULTY;
  }

  /**
   * Reports what a handler, transform, setter or `construct` threw.
   * @param discreet Leaves out its message, which may quote the value.
   */
  rejected(error: unknown, discreet: boolean, ...further: Step[]): typeof FAULTY {
    if (error instanceof ValidationError) {
      this.issues.adopt(error, ({ code, path, message }) =>
        this.#issue(code, discreet ? 'was rejected' : `was rejected: ${message}`, [...further, ...stepsOf(path)]),
      );
      return FAULTY;
    }
    if (error instanceof RepresentError) throw error;
    // What the engine throws describes the application's code, not the input.
    const tells =
      !discreet && error instanceof Error && !(error instanceof TypeError || error instanceof ReferenceError);
    return this.fault('rejected', tells ? `was rejected: ${error.message}` : 'was rejected', ...further);
  }

  throwIfFaulty(): void {
    this.issues.throwIfAny();
  }

  #issue(code: string, predicate: string, further: readonly Step[]): Issue {
    const steps = [...this.#steps, ...further];
    const message = `${steps.reduce(pathTo, this.root)} ${predicate}${/[.!?]/.test(predicate.slice(-1)) ? '' : '.'}`;
    return { path: steps.reduce(pathTo, ''), code, message };
  }
}

function stepsOf(path: string): Step[] {
  return [...path.matchAll(/\[(\d+)\]|\["([^"\\]*)"\]|[^.[\]]+/g)].map(([name, index, quoted]) =>
    index === undefined ? (quoted ?? name) : Number(index),
  );
}
