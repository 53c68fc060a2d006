import type {
  HrefValues,
  Name,
  ResourceInfo,
  Section,
  Writer,
  XmlElement,
  XmlListElement,
} from '../../formats/writer.js';
import type { Trail } from '../trail.js';

/** A call that waits for its turn, and where in the value it was made. */
export interface Recorded {
  readonly call: (writer: Writer) => void;
  readonly trail: Trail;
}

/** The promises of one stretch of a walk, and the trail to return to when all are kept. */
export interface Waiting {
  readonly trail: Trail;
  readonly recorder: Recorder;
  outstanding: number;
  failure: { error: unknown } | undefined;
  wake: (() => void) | undefined;
}

/** Stands in for the writer once a walk has met a promise, or while it is open whether a value stays. It keeps the calls in order, with holes to fill later. */
export class Recorder implements Writer {
  private readonly entries: (Recorded | Recorder)[] = [];
  private objects: number = 0;
  private others: number = 0;

  /** @param skipsBare Whether its calls are dropped if all they write is one object with nothing in it. */
  constructor(
    readonly linksFirst: boolean,
    private readonly trail: Trail,
    private readonly skipsBare: boolean = false,
  ) {}

  /** Keeps a place for calls that will be made from `trail`. */
  hole(trail: Trail): Recorder {
    return this.add(new Recorder(this.linksFirst, trail));
  }

  add(recorder: Recorder): Recorder {
    this.entries.push(recorder);
    return recorder;
  }

  /** How much it writes, where an object counts one and any other value more. */
  private get weight(): number {
    let weight = this.objects + 2 * this.others;
    for (const entry of this.entries) if (entry instanceof Recorder) weight += entry.weight;
    return this.skipsBare && weight === 1 ? 0 : weight;
  }

  record(call: Recorded['call']): void {
    this.entries.push({ call, trail: this.trail.clone() });
  }

  replay(play: (recorded: Recorded) => void): void {
    if (this.skipsBare && this.weight === 0) return;
    for (const entry of this.entries) {
      if (entry instanceof Recorder) entry.replay(play);
      else play(entry);
    }
  }

  string(name: Name | undefined, value: string): void {
    this.value((writer) => writer.string(name, value));
  }

  number(name: Name | undefined, value: number, digits?: string): void {
    this.value((writer) => writer.number(name, value, digits));
  }

  bigint(name: Name | undefined, value: bigint): void {
    this.value((writer) => writer.bigint(name, value));
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.value((writer) => writer.boolean(name, value));
  }

  date(name: Name | undefined, value: Date): void {
    this.value((writer) => writer.date(name, value));
  }

  null(name: Name | undefined): void {
    this.value((writer) => writer.null(name));
  }

  beginList(name: Name | undefined, xml?: XmlListElement): void {
    this.value((writer) => writer.beginList(name, xml));
  }

  endList(): void {
    this.record((writer) => writer.endList());
  }

  beginObject(name: Name | undefined, xml?: XmlElement): void {
    this.objects++;
    this.record((writer) => writer.beginObject(name, xml));
  }

  endObject(): void {
    this.record((writer) => writer.endObject());
  }

  beginResource(name: Name | undefined, xml?: XmlElement, info?: ResourceInfo): void {
    this.objects++;
    this.record((writer) => writer.beginResource(name, xml, info));
  }

  endResource(): void {
    this.record((writer) => writer.endResource());
  }

  beginSection(section: Section): void {
    this.record((writer) => writer.beginSection(section));
  }

  endSection(): void {
    this.record((writer) => writer.endSection());
  }

  link(name: Name | undefined, parts: readonly Name[], values: HrefValues): void {
    this.value((writer) => writer.link(name, parts, values));
  }

  lateLinks(write: () => void): void {
    this.record((writer) => writer.lateLinks(write));
  }

  private value(call: Recorded['call']): void {
    this.others++;
    this.record(call);
  }
}
