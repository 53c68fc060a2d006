/** What a person types in or picks from. */
export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** Something that the person must put right before the form can be sent. */
export class Complaint extends Error {
  constructor(
    readonly field: HTMLElement,
    message: string,
  ) {
    super(message);
  }
}

export function all<Found extends HTMLElement>(selector: string, root: ParentNode = document): Found[] {
  return [...root.querySelectorAll<Found>(selector)];
}

/** The fields directly inside a form, a group or a list. */
export function fieldsIn(parent: HTMLElement): HTMLElement[] {
  return all('[data-kind]', parent).filter((field) => field.parentElement?.closest('[data-kind]') === parent);
}

export function controlOf(field: Element): Control | null {
  return field.querySelector<Control>('input, select, textarea');
}

export function fileIn(field: Element): File | undefined {
  return field.querySelector('input')?.files?.[0];
}

export function isTouched(field: HTMLElement): boolean {
  return field.hasAttribute('data-touched');
}

/** Marks the field that an element is in, and all fields around that one. */
export function touch(element: HTMLElement | null): void {
  for (let node = element; node; node = node.parentElement) if (node.dataset.kind) node.dataset.touched = '';
}

let ids = 0;

export function newId(): string {
  return `made-${++ids}`;
}
