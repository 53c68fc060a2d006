import { ValidationError, type Issue } from './errors.js';

/** Collects the first faults of an input, and only counts the others. */
export class IssueList {
  /** How many faults there are, kept or not. */
  count: number = 0;
  readonly kept: Issue[] = [];

  /** @param most The limit `issues`. */
  constructor(private readonly most: number) {}

  /** @param describe Not called once the list is full, so a fault past the limit costs no path or message. */
  add(describe: () => Issue): void {
    this.count++;
    if (this.kept.length + 1 <= this.most || this.count === 1) this.kept.push(describe());
  }

  /** Takes over the faults of an error, each as it is or as `reword` gives it. */
  adopt({ issues, omitted }: ValidationError, reword = (issue: Issue): Issue => issue): void {
    for (const issue of issues) this.add(() => reword(issue));
    this.count += omitted;
  }

  throwIfAny(): void {
    if (this.count === 0) return;
    throw new ValidationError(this.kept, { omitted: this.count - this.kept.length, most: Infinity });
  }
}
