import { SerializationError, ValidationError, type Issue } from '../../errors/errors.js';
import { pathTo } from '../../errors/path.js';
import { HttpError } from '../../http/problems/http-error.js';
import type { Plan } from '../../plan/plan.js';
import { selectionOf } from '../../plan/selection.js';
import { StoreError } from '../../store/errors.js';

const STATUSES: Readonly<Record<string, number>> = {
  out_of_scope: 403,
  unique_conflict: 409,
  reference_conflict: 409,
  write_conflict: 409,
  ambiguous_id: 409,
  stale_revision: 412,
  outcome_unknown: 502,
  store_unavailable: 503,
};

/** The answer to a store's error that is the caller's doing. Any other is a 500 that says nothing. */
export function storeProblem(error: unknown): HttpError | undefined {
  // Any caller can store such a character by JSON, and the row is none the worse for it.
  if (error instanceof SerializationError && error.code === 'invalid_xml_character') {
    return new HttpError(406, 'This resource holds a character that XML cannot. Ask for JSON.', { cause: error });
  }
  if (!(error instanceof StoreError)) return undefined;
  if (error.code === 'row_not_found') return new HttpError(404, undefined, { cause: error });
  const status = STATUSES[error.code];
  return status === undefined ? undefined : new HttpError(status, error.message, { code: error.code, cause: error });
}

/** Rethrows the error of a write. A store names properties as the object does, hidden ones too; a caller must not. */
export function inWireNames(plan: Plan, expose: readonly string[] | undefined): (error: unknown) => never {
  const bound = selectionOf(undefined, undefined, expose);
  const nameOf = (key: string): string | undefined => {
    const { shown, settable, name } = plan.property(key);
    return (shown || settable) && bound?.state(name.text) !== false ? name.text : undefined;
  };
  const renamed = ({ path, code, message }: Issue): Issue => {
    const [key = ''] = path.split(/[.[]/);
    // A remote store's issues may have names of its own.
    if (key === '' || !message.includes(`.${key}`)) return { path, code, message };
    const name = nameOf(key);
    if (name === undefined) return { path: '', code, message: `${plan.name} lacks a value that the store accepts.` };
    return {
      path: pathTo('', name) + path.slice(key.length),
      code,
      message: message.replace(`.${key}`, () => `.${name}`),
    };
  };
  return (error) => {
    if (error instanceof ValidationError)
      throw new ValidationError(error.issues.map(renamed), { omitted: error.omitted, most: Infinity });
    if (!(error instanceof StoreError) || !error.path?.includes('.')) throw error;
    const { code, path } = error;
    const key = path.slice(path.indexOf('.') + 1);
    const name = nameOf(key);
    const message = error.message.replace(path, () => (name === undefined ? plan.name : pathTo(plan.name, name)));
    if (code === 'invalid_query' && name !== undefined && plan.property(key).settable) {
      throw new ValidationError([{ path: pathTo('', name), code: 'rejected', message }]);
    }
    throw code in STATUSES ? new StoreError(code, message, { cause: error }) : error;
  };
}
