import { clearComplaints, complain, showRefusal } from './complaints.js';
import { encode, pairsIn, queryOf } from './encode.js';
import { Complaint, fieldsIn } from './fields.js';

const NOTICE = 'halNotice';

/** Sends a form, and goes on to the result or shows what is wrong. */
export async function submit(form: HTMLElement): Promise<void> {
  if (form.ariaBusy) return;
  clearComplaints(form);
  form.ariaBusy = 'true';
  try {
    await send(form);
  } catch (error) {
    if (error instanceof Complaint) complain(error.field, error.message);
    else complain(form, 'The request could not be sent.');
  }
  form.ariaBusy = null;
  form.querySelector<HTMLElement>('[aria-invalid]')?.focus();
}

/** Shows what the write that led to this page did. */
export function showNotice(): void {
  withStorage((storage) => {
    (document.querySelector('[role=status]') as Element).textContent = storage.getItem(NOTICE);
    storage.removeItem(NOTICE);
  });
}

async function send(form: HTMLElement): Promise<void> {
  const { method, target } = form.dataset;
  if (target === undefined) throw new Complaint(form, 'This form has no web address.');
  const url = new URL(target, location.href);
  if (method === 'GET') {
    const query = queryOf(form, await pairsIn(form, false));
    for (const name of query.keys()) url.searchParams.delete(name);
    for (const [name, value] of query) if (value !== '') url.searchParams.append(name, value);
    return location.assign(url);
  }
  if (url.origin !== location.origin)
    throw new Complaint(form, 'This form is for another site, and cannot be sent from here.');

  const here = url.pathname === location.pathname;
  const { etag, up } = document.body.dataset;
  const content = method === 'DELETE' && fieldsIn(form).length === 0 ? undefined : await encode(form);
  const headers = new Headers({ accept: 'application/hal+json' });
  if (content?.type) headers.set('content-type', content.type);
  if (etag && here && method !== 'POST') headers.set('if-match', etag);
  const response = await fetch(url, { method, headers, body: content?.body, mode: 'same-origin' }).catch(() => null);
  if (response === null || response.status === 502 || response.status === 504)
    throw new Complaint(form, 'No answer came, so this may have been saved or not. Check before you send it again.');
  if (!response.ok) return showRefusal(form, (await response.json().catch(() => null)) ?? {}, response.status);

  const done = method === 'DELETE' ? 'Deleted.' : method === 'POST' ? 'Done.' : 'Saved.';
  withStorage((storage) => storage.setItem(NOTICE, response.status === 201 ? 'Created.' : done));
  const next = response.headers.get('location') ?? (method === 'DELETE' && here ? up : undefined);
  if (next === undefined || new URL(next, url).origin !== location.origin) location.reload();
  else location.assign(new URL(next, url));
}

function withStorage(use: (storage: Storage) => void): void {
  try {
    use(sessionStorage);
  } catch {
    // A browser that blocks storage only loses the notice.
  }
}
