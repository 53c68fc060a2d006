import type { ValueType } from '../metadata/value-type.js';

/** A class as the families below need it: callable with `new`, and with any static members. */
export type Constructor = (new (...args: unknown[]) => object) & {
  readonly prototype: Readonly<Record<string | symbol, unknown>>;
  readonly from?: (value: unknown) => object;
  readonly fromString?: (text: string) => object;
};

/** How the instances of one class of values, such as `URL` or `Decimal`, are written and read with no handler. */
export interface ValueClass {
  /** The type of what `write` gives. */
  readonly wire?: ValueType;
  /** More keywords for the JSON Schema of that. */
  readonly schema?: Readonly<Record<string, string>>;
  /** Whether a value is of this kind. A copy of the class from another installation counts. */
  holds(value: object): boolean;
  /** The form of a declared value. */
  write(value: never): unknown;
  /** The form of an undeclared value, where that is another one. */
  readonly undeclared?: ((value: never) => unknown) | undefined;
  /** Undeclared values have no form of their own, so they take the declared one. */
  readonly formless?: boolean;
  /** Takes either form, as JSON or XML gives it. What it throws becomes an issue. */
  read(raw: unknown): object;
}
