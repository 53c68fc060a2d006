// The page's only script, which runs in the browser. The server sends `../bundled-script.ts`, which is made from this
// folder: after a change here, run `npm run build:page`.
import { offerChoices } from './choices.js';
import { controlOf, touch } from './fields.js';
import { follow } from './follow.js';
import { showNotice, submit } from './submit.js';

function addRow(list: Element): void {
  const { content } = list.querySelector(':scope > template') as HTMLTemplateElement;
  const row = document.importNode(content.firstElementChild as Element, true);
  list.querySelector('ol')?.append(row);
  offerChoices(row);
  controlOf(row)?.focus();
}

function removeRow(list: Element, button: HTMLElement): void {
  button.parentElement?.remove();
  list.querySelector<HTMLElement>(':scope > [data-add]')?.focus();
}

addEventListener('input', ({ target }) => touch(target as HTMLElement));
addEventListener('click', ({ target }) => {
  if (!(target instanceof HTMLElement) || !target.matches('[data-add], [data-remove]')) return;
  touch(target);
  const list = target.closest('[data-kind=list]') as Element;
  if (target.matches('[data-add]')) addRow(list);
  else removeRow(list, target);
});
addEventListener('submit', (event) => {
  event.preventDefault();
  const form = event.target as HTMLFormElement;
  if (form.dataset.template) follow(form, JSON.parse(form.dataset.template));
  else void submit(form);
});
offerChoices(document);
showNotice();
