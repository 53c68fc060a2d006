import { all, newId } from './fields.js';

interface Item {
  readonly title?: string;
  readonly name?: string;
  readonly label?: string;
  readonly _links?: Readonly<Record<string, { readonly href: string; readonly title?: string } | undefined>>;
  readonly _embedded?: Readonly<Record<string, Item | Item[]>>;
}

interface Listing {
  /** The words for each href. */
  readonly labels: Map<string, string>;
  readonly whole: boolean;
}

const MOST_PAGES = 10;
const listings = new Map<string, Promise<Listing>>();

/** Fills each menu whose choices are the items of a collection. */
export function offerChoices(root: ParentNode): void {
  for (const select of all<HTMLSelectElement>('[data-choices]', root)) void offer(select);
}

async function offer(select: HTMLSelectElement): Promise<void> {
  const href = select.dataset.choices ?? '';
  const listing = listings.get(href) ?? load(href).catch((): Listing => ({ labels: new Map(), whole: false }));
  listings.set(href, listing);
  const { labels, whole } = await listing;
  const present = new Map([...select.options].map((option) => [option.value, option]));
  for (const [value, label] of labels) {
    const option = present.get(value) ?? new Option('', value);
    const { selected } = option;
    option.text = label;
    select.append(option);
    option.selected = selected;
  }
  if (whole) return;
  // What the menu lacks must still be possible, so it becomes a text field with suggestions.
  const { name, value, ariaLabel } = select;
  const list = Object.assign(document.createElement('datalist'), { id: newId() });
  const input = Object.assign(document.createElement('input'), { name, value, ariaLabel });
  input.setAttribute('list', list.id);
  list.append(...select.options);
  select.replaceWith(input, list);
}

async function load(first: string): Promise<Listing> {
  const labels = new Map<string, string>();
  let href: string | undefined = first;
  for (let pages = 0; href && pages < MOST_PAGES; pages++) {
    const headers = { accept: 'application/hal+json' };
    const response: Response = await fetch(href, { headers, cache: 'no-store', mode: 'same-origin' });
    if (!response.ok) break;
    const page: Item = await response.json();
    for (const item of Object.values(page._embedded ?? {}).flat()) {
      const self = item._links?.self;
      if (self) labels.set(self.href, self.title ?? item.title ?? item.name ?? item.label ?? self.href);
    }
    href = page._links?.next && new URL(page._links.next.href, response.url).href;
  }
  return { labels, whole: !href };
}
