import { setMember, type Members } from '../../data/members.js';
import { keepDigits } from '../../resource/digits.js';
import { hrefFrom, Name, type HrefValues, type Section, type Writer } from '../writer.js';

/** Builds the value that parsing the JSON would give, with a bigint left as it is. */
export class PlainWriter implements Writer {
  readonly linksFirst: boolean = false;
  result: unknown = undefined;
  private readonly open: (Members | unknown[])[] = [];
  private readonly sections: Section[] = [];

  string(name: Name | undefined, value: string): void {
    this.put(name, value);
  }

  number(name: Name | undefined, value: number, digits?: string): void {
    const holder = this.open.at(-1);
    if (digits !== undefined && holder) keepDigits(holder, name?.key ?? (holder as unknown[]).length, digits);
    this.put(name, value === 0 && digits === undefined ? 0 : value);
  }

  bigint(name: Name | undefined, value: bigint): void {
    this.put(name, value);
  }

  boolean(name: Name | undefined, value: boolean): void {
    this.put(name, value);
  }

  date(name: Name | undefined, value: Date): void {
    this.put(name, value.toISOString());
  }

  null(name: Name | undefined): void {
    this.put(name, null);
  }

  beginList(name: Name | undefined): void {
    this.open.push(this.put(name, []));
  }

  endList(): void {
    this.open.pop();
  }

  beginObject(name: Name | undefined): void {
    this.open.push(this.put(name, {}));
  }

  endObject(): void {
    this.open.pop();
  }

  beginResource(name: Name | undefined): void {
    this.beginObject(name);
  }

  endResource(): void {
    this.open.pop();
  }

  beginSection(section: Section): void {
    this.sections.push(section);
    this.open.push({});
  }

  endSection(): void {
    const name = new Name(this.sections.pop() as Section);
    const members = this.open.pop() as Members;
    if (Object.keys(members).length > 0) this.put(name, members);
  }

  link(name: Name | undefined, parts: readonly Name[], values: HrefValues): void {
    this.put(name, { href: hrefFrom(parts, values) });
  }

  lateLinks(write: () => void): void {
    const root = this.open[0] as Members;
    const embedded = root._embedded;
    delete root._embedded;
    this.open.push((root._links ??= {}) as Members);
    write();
    this.open.pop();
    if (embedded !== undefined) root._embedded = embedded;
  }

  private put<T>(name: Name | undefined, value: T): T {
    const holder = this.open.at(-1);
    if (holder === undefined) this.result = value;
    else if (name === undefined) (holder as unknown[]).push(value);
    else setMember(holder, name.key, value);
    return value;
  }
}
