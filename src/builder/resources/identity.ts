import type { Name, ResourceInfo } from '../../formats/writer.js';
import type { Plan } from '../../plan/plan.js';
import type { Selection } from '../../plan/selection.js';
import { modelProperties } from '../foreign-json/model-properties.js';
import { Field } from '../memo.js';
import { Recorder } from '../promises/recorder.js';
import type { Walk } from '../walk.js';
import { writeField } from '../write-state.js';

/** Tells a writer which object a resource is. */
export function identityOf(
  walk: Walk,
  object: object,
  plan: Plan,
  selection: Selection | undefined,
): ResourceInfo | undefined {
  return walk.identifies ? new Identity(walk, object, plan, selection) : undefined;
}

/** The id is read only when the writer asks, so that no getter runs in vain. */
class Identity implements ResourceInfo {
  readonly #walk: Walk;
  readonly #object: object;
  readonly #plan: Plan;
  readonly #selection: Selection | undefined;

  constructor(walk: Walk, object: object, plan: Plan, selection: Selection | undefined) {
    this.#walk = walk;
    this.#object = object;
    this.#plan = plan;
    this.#selection = selection;
  }

  get type(): string {
    return this.#plan.name;
  }

  get id(): unknown {
    const { id = 'id' } = this.#plan.definition;
    if (typeof id === 'string') return this.#shown(id);
    const parts = id.map((key) => this.#shown(key));
    return parts.includes(undefined) ? undefined : parts;
  }

  /** Writes the property aside, so that whatever hides or masks it in the document does so here. */
  #shown(key: string): unknown {
    const [walk, object, plan] = [this.#walk, this.#object, this.#plan];
    const property = plan.model
      ? modelProperties(object, plan, walk).find((one) => one.key === key)
      : plan.property(key);
    if (!property?.shown || property.embedded) return undefined;
    const trail = walk.trail.clone();
    const writer = new ScalarCatcher(false, trail);
    const aside = { ...walk, writer, trail, compiler: undefined, prefixes: undefined, mayWait: false };
    writeField(aside, object, new Field(property), this.#selection);
    return writer.values.length === 1 && !writer.sawMore ? writer.values[0] : undefined;
  }
}

class ScalarCatcher extends Recorder {
  readonly values: unknown[] = [];
  sawMore: boolean = false;

  override record(): void {
    this.sawMore = true;
  }

  override string(_: Name | undefined, value: string): void {
    this.values.push(value);
  }

  override number(_: Name | undefined, value: number): void {
    this.values.push(value);
  }

  override bigint(_: Name | undefined, value: bigint): void {
    this.values.push(value);
  }

  override date(_: Name | undefined, value: Date): void {
    this.values.push(value);
  }
}
