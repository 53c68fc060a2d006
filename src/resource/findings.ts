import type { Issue } from '../errors/errors.js';
import { pathTo, type Step } from '../errors/path.js';

/** One departure from the HAL draft. `path` is empty for the root. */
export interface Finding extends Issue {
  /** `MUST` where the document is not HAL, `SHOULD` where it goes against a recommendation. */
  readonly level: 'MUST' | 'SHOULD';
}

/** Whether a finding is one for which `strict` refuses a document. */
export function isRefused({ level, code }: Pick<Finding, 'level' | 'code'>): boolean {
  return level === 'MUST' || code === 'duplicate_key';
}

/** Keeps the first findings of a document and counts the rest. Those that refuse it are never crowded out by others. */
export class Findings {
  private count: number = 0;
  private musts: number = 0;
  private readonly refused: [order: number, finding: Finding][] = [];
  private readonly others: [order: number, finding: Finding][] = [];
  /** The place that is being checked. It becomes a path only for a finding that is kept. */
  private readonly steps: Step[] = [];
  private readonly most: number;

  /** @param most The limit `issues`. */
  constructor(most: number) {
    this.most = Math.ceil(most);
  }

  get refusesDocument(): boolean {
    return this.refused.length > 0;
  }

  get omitted(): number {
    return Math.max(0, this.count - this.most);
  }

  /** Runs a check one step further into the document. */
  within(step: Step, check: () => void): void {
    this.steps.push(step);
    check();
    this.steps.pop();
  }

  /**
   * @param predicate The rest of a sentence that starts with the path.
   * @param below The way from the place that is being checked to that of the finding.
   */
  add(level: Finding['level'], code: string, predicate: string, below: readonly Step[] = []): void {
    this.count++;
    if (level === 'MUST') this.musts++;
    const kept = isRefused({ level, code }) ? this.refused : this.others;
    if (kept.length >= this.most) return;
    const path = [...this.steps, ...below].reduce<string>(pathTo, '');
    kept.push([this.count, { path, level, code, message: `${path || 'The root'} ${predicate}.` }]);
  }

  gravestFirst(): Finding[] {
    return this.kept().map(([, finding]) => finding);
  }

  inOrder(): Finding[] {
    const entries = this.kept().sort(([a], [b]) => a - b);
    return entries.map(([, finding]) => finding);
  }

  /** Stands for the findings that are not kept. */
  rest(): Finding {
    const hasMust = this.musts > this.gravestFirst().filter(({ level }) => level === 'MUST').length;
    const message = `Findings past the first ${this.most} are not listed (limits.issues): ${this.omitted} more.`;
    return { path: '', level: hasMust ? 'MUST' : 'SHOULD', code: 'more_findings', message };
  }

  private kept(): [order: number, finding: Finding][] {
    return [...this.refused, ...this.others].slice(0, this.most);
  }
}

/** Words for a value that is not what it should be. */
export function jsonKindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'object') return Array.isArray(value) ? 'an array' : 'an object';
  return typeof value === 'bigint' ? 'a number' : `a ${typeof value}`;
}
