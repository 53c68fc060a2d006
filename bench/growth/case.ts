import assert from 'node:assert/strict';
import { HalSerializer, type Target } from 'represent-hal';
import { createApi, type ApiOptions } from 'represent-hal/api';
import type { Store } from 'represent-hal/store';
import type { Run } from '../measure.js';

/** A job whose time must grow in proportion to its size. */
export interface GrowthCase {
  title: string;
  /** The smaller of the two sizes. */
  size: number;
  /** Sets up, untimed, for one run. The run checks its own result. */
  prepare(size: number): Run | Promise<Run>;
}

export const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

const serializer = new HalSerializer({ limits: { bodyBytes: 2 ** 26 } });

/** Gives a run that sends one request to a declared API, and expects success. */
export function requesting(
  options: { classes: Target[]; store: Store } & Pick<ApiOptions, 'scope'>,
  method: string,
  path: string,
  value: object | undefined,
  check: (answer: any) => boolean,
): Run {
  const api = createApi({ ...options, serializer });
  const init = { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(value) };
  return async () => {
    const response = await api(new Request(`http://localhost${path}`, init));
    const text = await response.text();
    assert.ok(response.ok && check(JSON.parse(text)), `${method} ${path} gave ${text.slice(0, 300)}`);
  };
}
