import { all, controlOf, fieldsIn, newId } from './fields.js';

interface Fault {
  readonly path?: string;
  readonly message?: string;
}

/** An error document: problem details, vnd.error or a bare message. */
export interface Refusal {
  readonly detail?: string;
  readonly message?: string;
  readonly title?: string;
  readonly issues?: Fault[];
  readonly errors?: Fault[];
  readonly _embedded?: { readonly errors?: Fault[] };
}

const STEP = /\[(\d+)\]|\[("(?:[^"\\]|\\.)*")\]|[^.[\]]+/g;

/** Shows a message beside a field, or below the form. */
export function complain(field: HTMLElement, message: string): void {
  const note = field.querySelector(':scope > .error') as HTMLElement;
  note.textContent = `${note.textContent} ${message}`.trim();
  note.hidden = false;
  note.id ||= newId();
  const control = field.matches('div') ? controlOf(field) : null;
  control?.setAttribute('aria-invalid', 'true');
  control?.setAttribute('aria-describedby', note.id);
}

export function clearComplaints(form: HTMLElement): void {
  for (const note of all('.error', form)) Object.assign(note, { hidden: true, textContent: '' });
  for (const control of all('[aria-invalid]', form)) control.removeAttribute('aria-invalid');
}

/** Shows each fault that the server found beside its field. */
export function showRefusal(form: HTMLElement, refusal: Refusal, status: number): void {
  const faults = [refusal.issues, refusal.errors, refusal._embedded?.errors].find((list) => Array.isArray(list)) ?? [];
  let placed = 0;
  for (const { path = '', message = '' } of faults) {
    const { field, exact } = fieldAt(form, path);
    const at = exact ? message.indexOf(`${path} `) : -1;
    complain(field, at < 0 ? message : `This${message.slice(at + path.length)}`);
    if (field !== form) placed++;
  }
  if (status === 412) complain(form, 'This has changed since the page was loaded. Reload it to see how.');
  else if (faults.length === 0)
    complain(form, refusal.detail ?? refusal.message ?? refusal.title ?? `The server answered ${status}.`);
  else if (placed === faults.length)
    complain(form, `Nothing was saved. See the ${placed > 1 ? 'notes' : 'note'} above.`);
}

/** The field that a path names, or else the nearest one around it. */
function fieldAt(form: HTMLElement, path: string): { field: HTMLElement; exact: boolean } {
  let field = form;
  for (const [name, index, quoted] of path.matchAll(STEP)) {
    if (name === '_embedded' || name === '_links') continue;
    const wanted: string = quoted ? JSON.parse(quoted) : name;
    const inner = fieldsIn(field);
    const next = index ? inner[Number(index)] : inner.find((one) => one.dataset.name === wanted);
    if (!next || next.hidden) return { field, exact: false };
    field = next;
  }
  return { field, exact: path !== '' };
}
