import { define, listOf } from 'represent-hal';
import { memoryStore } from 'represent-hal/store';
import { range, requesting, type GrowthCase } from './case.js';

class Part {
  id = 0;
  grams = 0;
  open = true;
}
define(Part, {
  routes: [{ crud: '/parts', filters: ['grams'], sort: ['grams'] }],
  properties: { grams: { type: 'number', serialize: (grams: number) => grams / 1000 } },
});

class Line {
  text = '';
  cost = 0;
  part?: Part;
}
define(Line, { properties: { cost: { hide: true }, part: { embedded: true, type: () => Part } } });

class Kit {
  id = 0;
  lines: Line[] = [];
  parts: Part[] = [];
}
define(Kit, {
  routes: [{ crud: '/kits' }],
  properties: { lines: { type: listOf(() => Line) }, parts: { embedded: true, type: listOf(() => Part) } },
});

const classes = [Kit, Part];

function storeWith(parts: number, kit: object) {
  const rows = range(parts).map((id) => ({ grams: (id * 7919) % 5003 }));
  return memoryStore([
    { type: Part, rows },
    { type: Kit, rows: [{ ...kit }] },
  ]);
}

function patchingLines(title: string, edit: (lines: { text: string }[]) => { text: string }[]): GrowthCase {
  return {
    title,
    size: 600,
    prepare(size) {
      const shown = range(size).map((at) => ({ text: `line ${at}` }));
      const store = storeWith(0, { lines: shown.map((line) => Object.assign(new Line(), line, { cost: 1 })) });
      const lines = edit(shown);
      return requesting(
        { classes, store },
        'PATCH',
        '/kits/1',
        { lines },
        (kit) => kit.lines[0].text === lines[0].text,
      );
    },
  };
}

function patchingParts(title: string, spell: (id: number) => unknown): GrowthCase {
  return {
    title,
    size: 1200,
    prepare(size) {
      const store = storeWith(size, { parts: range(size) });
      const check = (kit) => kit._embedded.parts.length === size - 1;
      return requesting({ classes, store }, 'PATCH', '/kits/1', { parts: range(size - 1).map(spell) }, check);
    },
  };
}

export const API_CASES: GrowthCase[] = [
  patchingLines('PATCH a list of nested objects with no ids, all edited', (lines) =>
    lines.map(({ text }) => ({ text: `${text}!` })),
  ),
  patchingLines('PATCH the same list, reversed', (lines) => lines.toReversed()),
  patchingParts('PATCH a to-many relation with nearly the ids it has', (id) => id),
  patchingParts('PATCH the same relation, by hrefs', (id) => `/parts/${id}`),
  {
    title: 'POST nested objects that each name a stored row',
    size: 600,
    prepare(size) {
      const lines = range(size).map((id) => ({ text: 'x', part: `/parts/${id}` }));
      const check = (kit) => kit.lines.length === size;
      return requesting({ classes, store: storeWith(size, {}) }, 'POST', '/kits', { lines }, check);
    },
  },
  {
    title: 'GET a row that embeds rows of a class with a `scope`',
    size: 1200,
    prepare(size) {
      const store = storeWith(size, { parts: range(size) });
      const scope = (type) => (type === Part ? { open: true } : undefined);
      const check = (kit) => kit._embedded.parts.length === size;
      return requesting({ classes, store, scope }, 'GET', '/kits/1', undefined, check);
    },
  },
  {
    title: 'GET a page, filtered and sorted by a value that has a transform',
    size: 1200,
    prepare: (size) =>
      requesting(
        { classes, store: storeWith(size, {}) },
        'GET',
        '/parts?grams.gt=1&sort=grams',
        undefined,
        (page) => page.total > size / 2 && page.total < size,
      ),
  },
];
