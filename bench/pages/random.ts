/** Strings go through JSON so that they are flat, as those from a database driver are. */
export const flat = (text: string): string => JSON.parse(JSON.stringify(text));

/** Seeded values, so that every run and every Node gets the same data. */
export class Random {
  constructor(private state: number) {}

  /** From 0 up to 1, with all the bits of a double. */
  fraction(): number {
    return (this.bits() * 2 ** 26 + this.bits()) / 2 ** 52;
  }

  integer(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  pick<T>(values: readonly T[]): T {
    return values[this.integer(0, values.length - 1)];
  }

  list<T>(count: number, make: (index: number) => T): T[] {
    return Array.from({ length: count }, (_, index) => make(index));
  }

  /** Some millisecond of three years. */
  date(): Date {
    return new Date(this.integer(Date.UTC(2029, 0), Date.UTC(2032, 0)));
  }

  uuid(): string {
    const hex = (count: number) => this.list(count, () => this.integer(0, 15).toString(16)).join('');
    return flat(`${hex(8)}-${hex(4)}-4${hex(3)}-a${hex(3)}-${hex(12)}`);
  }

  words(count: number): string {
    return flat(this.list(count, () => this.pick(WORDS)).join(' '));
  }

  private bits(): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return this.state >>> 6;
  }
}

const WORDS = (
  'the a of and to in at was harbour ferry morning timetable council repair bridge winter lantern market ' +
  'neighbours waited opened slowly beyond afterwards river stone workshop carried rain old northern platform'
).split(' ');
