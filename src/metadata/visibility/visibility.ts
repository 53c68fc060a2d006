import type { Callback } from '../callback.js';
import type { Expression, ExpressionText } from '../expression.js';

/** When a property or link is there. */
export interface Visibility<T = unknown> {
  /** Only in these views. With none, in every view. */
  views?: readonly string[];
  /** The first version that has it. */
  since?: string;
  /** The last version that has it. */
  until?: string;
  /** Only while this holds for the object and the caller's context. */
  when?: Callback<[object: T, context: unknown], unknown> | Expression | ExpressionText;
}
