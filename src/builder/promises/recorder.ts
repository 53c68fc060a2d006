import type { HrefValues, Name, ResourceInfo, Section, Writer, XmlElement } from '../../formats/writer.js';
import type { Trail } from '../trail.js';

/** A call that waits for its turn, and where in the value it was made. */
export interface Recorded {
  readonly call: (writer: Writer) => void;
  readonly trail: Trail;
}

/** The promises of one stretch of a walk, and the writer and trail to return to when all are kept. */
export interface Waiting {
  readonly writer: Writer;
  readonly trail: Trail;
  readonly recorder: Recorder;
  outstanding: number;
  failure: { error: unknown } | undefined;
  wake: (() => void) | undefined;
}

/** Stands in for the writer once a walk has met a promise. It keeps the calls in order, with holes to fill later. */
export class Recorder implements Writer {
  private readonly entries: (Recorded | Recorder)[] = [];

  constructor(
    readonly linksFirst: boolean,
    private readonly trail: Trail,
  ) {}

  /** Keeps a place for calls that will be made from `trail`. */
  hole(trail: Trail): Recorder {
    const hole = new Recorder(this.linksFirst, trail);
    this.entries.push(hole);
    return hole;
  }

  record(call: Recorded['call']): void {
    this.entries.push({ call, trail: this.trail.clone() });
  }

  replay(play: (recorded: Recorded) => void): void {
    for (const entry of this.entries) {
      if (entry instanceof Recorder) entry.replay(play);
      else play(entry);
    }
  }

  string(name: Name | undefined, value: string): void {
    this.record((writer) => writer.string(name, value));
  }

  number(name: Name | undefined, value: number, digits?: string): void {
    this.record((writer) => writer.number(name, value, digits));
  }

  bigint(name: Name | undefined, value: bigint): void {
    this.record((writer) => writer.bigint(name, value));
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.record((writer) => writer.boolean(name, value));
  }

  date(name: Name | undefined, value: Date): void {
    this.record((writer) => writer.date(name, value));
  }

  null(name: Name | undefined): void {
    this.record((writer) => writer.null(name));
  }

  beginList(name: Name | undefined): void {
    this.record((writer) => writer.beginList(name));
  }

  endList(): void {
    this.record((writer) => writer.endList());
  }

  beginObject(name: Name | undefined, xml?: XmlElement): void {
    this.record((writer) => writer.beginObject(name, xml));
  }

  endObject(): void {
    this.record((writer) => writer.endObject());
  }

  beginResource(name: Name | undefined, xml?: XmlElement, info?: ResourceInfo): void {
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
    this.record((writer) => writer.link(name, parts, values));
  }

  lateLinks(write: () => void): void {
    this.record((writer) => writer.lateLinks(write));
  }
}
