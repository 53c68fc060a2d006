import { Name } from '../../formats/writer.js';

const MOST_KEYS = 2048;
const LONGEST_KEY = 48;
/** After this many keys that found no room, the table starts afresh, in case it is full of ones that never return. */
const MOST_MISSES = 200_000;

/**
 * A key found in plain data. The same keys mostly come in the same order, so each remembers which followed it last, and
 * a writer gets a name that it has encoded before.
 */
export class DataKey {
  private next: DataKey | undefined = undefined;
  /** Stands before the first key of the object, or of the objects in the list, that this key holds. */
  private start: DataKey | undefined = undefined;

  constructor(
    private readonly text: string,
    readonly name: Name,
  ) {}

  followedBy(text: string): DataKey {
    const { next } = this;
    return next !== undefined && next.text === text ? next : this.lookUp(text);
  }

  get inside(): DataKey {
    return (this.start ??= new DataKey('', this.name));
  }

  private lookUp(text: string): DataKey {
    let key = known.get(text);
    if (key === undefined) {
      const fits = known.size < MOST_KEYS && text.length <= LONGEST_KEY;
      key = new DataKey(text, new Name(text, fits));
      if (!fits) return missed(key);
      known.set(text, key);
    }
    return (this.next = key);
  }
}

const known = new Map<string, DataKey>();
let outermost: DataKey | undefined;
let misses = 0;

/** Stands for the key of data that is not within other data. */
export function dataStart(): DataKey {
  return (outermost ??= new DataKey('', new Name('')));
}

function missed(key: DataKey): DataKey {
  if (++misses % MOST_MISSES === 0) {
    known.clear();
    outermost = undefined;
  }
  return key;
}
