import type { SerializeOptions, Target } from 'represent-hal';

/** One kind of page: its rows, how we are asked to write them, and the same document made in other ways. */
export interface Page<Row = any> {
  name: string;
  title: string;
  rows: Row[];
  type: Target;
  options?: SerializeOptions;
  /** What a careful developer writes by hand. */
  map(row: Row): object;
  /** The same resource by class-transformer and halson. */
  transform(row: Row): object;
  /** Members that hold any JSON, and so have no schema. */
  freeForm?: string[];
}

export const mapPage = ({ map, rows }: Page, items = rows): object => ({ _embedded: { items: items.map(map) } });
