import { isRecord, own } from '../../data/members.js';
import { linkOf } from '../../describe/form-values.js';
import { linksView } from './links-view.js';
import { anchor, element, type Content, type Markup } from './markup.js';
import { captionOf, embedsOf, linksOf, stateOf } from './parts.js';

/** Longer text may wrap in a table. */
const LONGEST_UNBROKEN = 24;

/** With more names than this in a table, those that under a tenth of the rows have share one column. */
const MOST_COLUMNS = 24;

export function stateView(state: readonly [string, unknown][]): Content {
  const rows = state.map(([name, value]) =>
    element('div', {}, element('dt', {}, name), element('dd', {}, valueView(value))),
  );
  return rows.length > 0 && element('dl', {}, rows);
}

/** One fold for each rel: a table for a list, the whole resource for a single embed. */
export function embedsView(document: unknown, open: boolean): Markup[] {
  return embedsOf(document).map(([rel, value]) => {
    const note = Array.isArray(value) ? String(value.length) : captionOf(value);
    const summary = element('summary', {}, element('h2', {}, rel), note && element('span', { class: 'note' }, note));
    return element(
      'details',
      { class: 'card', open },
      summary,
      Array.isArray(value) ? tableView(rel, value) : resourceView(value),
    );
  });
}

function resourceView(document: unknown): Content {
  if (!isRecord(document)) return element('p', {}, valueView(document));
  return [stateView(stateOf(document)), linksView(linksOf(document), document), embedsView(document, false)];
}

function valueView(value: unknown): Content {
  if (value === undefined) return undefined;
  if (typeof value === 'string' && value !== '') {
    return /^https?:\/\/\S+$/i.test(value) ? anchor(value, {}, value) : element('span', { class: 'text' }, value);
  }
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (Array.isArray(value) && value.length > 0) {
    if (value.every(isRecord)) return tableView('List', value);
    return element(
      'ul',
      { class: 'values' },
      value.map((item) => element('li', {}, valueView(item))),
    );
  }
  if (isRecord(value) && Object.keys(value).length > 0) return element('div', { class: 'nested' }, resourceView(value));
  return element('span', { class: 'note' }, JSON.stringify(value));
}

function tableView(label: string, rows: readonly unknown[]): Content {
  if (rows.length === 0) return element('p', { class: 'note' }, 'Nothing here.');
  if (!rows.every(isRecord)) return element('p', {}, valueView(rows));
  const [stateColumns, embedColumns] = [columnsOf(rows, stateOf), columnsOf(rows, embedsOf)];
  const [state, embeds] = [[...stateColumns], [...embedColumns]];
  const others = rows.map((row) => [
    ...stateOf(row).filter(([name]) => !stateColumns.has(name)),
    ...embedsOf(row).filter(([rel]) => !embedColumns.has(rel)),
  ]);
  const hasOthers = others.some((members) => members.length > 0);
  const numeric = new Set(
    state.slice(1).filter((name) => rows.some((row) => /^(number|bigint)$/.test(typeof own(row, name)))),
  );
  // A row with a self link shows its other links on its own page.
  const strayLinks = rows.some((row) => linkOf(row, 'self') === undefined && linksOf(row).length > 0);
  const [first] = state;
  const leads = first !== undefined && rows.every((row) => isLabel(own(row, first)));
  const selfColumn = !leads && rows.some((row) => linkOf(row, 'self') !== undefined);
  const heads = [selfColumn && 'self', ...state, ...embeds, hasOthers && 'other', strayLinks && 'links'].map(
    (name) => name !== false && element('th', { scope: 'col', class: numeric.has(name) && 'number' }, name),
  );
  const body = rows.map((row, index) => {
    const self = linkOf(row, 'self');
    const cells = state.map((name) => {
      const value = own(row, name);
      const kind = numeric.has(name)
        ? 'number'
        : typeof value === 'string' && value.length > LONGEST_UNBROKEN && 'long';
      const content = leads && name === first ? anchor(self, { class: 'row' }, String(value)) : valueView(value);
      return element('td', { class: kind }, content);
    });
    return element(
      'tr',
      {},
      selfColumn && element('td', {}, anchor(self, {}, captionOf(row))),
      cells,
      embeds.map((rel) => element('td', {}, embedCell(rel, own(own(row, '_embedded'), rel)))),
      hasOthers && element('td', {}, stateView(others[index] ?? [])),
      strayLinks &&
        element(
          'td',
          {},
          linksOf(row).map(([rel, link]) => [anchor(linkOf(row, rel) && link.href, {}, rel), ' ']),
        ),
    );
  });
  const table = element('table', {}, element('thead', {}, element('tr', {}, heads)), element('tbody', {}, body));
  return element('div', { class: 'scroll', role: 'region', 'aria-label': label, tabindex: 0 }, table);
}

/** A cell for every row and every name would grow with the square of the data, where rows have names of their own. */
function columnsOf(rows: readonly unknown[], part: typeof stateOf): Set<string> {
  const counts = new Map<string, number>();
  for (const row of rows) for (const [name] of part(row)) counts.set(name, (counts.get(name) ?? 0) + 1);
  const common = [...counts].filter(([, count]) => counts.size <= MOST_COLUMNS || count * 10 >= rows.length);
  return new Set(common.map(([name]) => name));
}

function embedCell(rel: string, value: unknown): Content {
  if (value === undefined || value === null) return undefined;
  const self = linkOf(value, 'self');
  if (self !== undefined) return anchor(self, {}, captionOf(value));
  if (!Array.isArray(value))
    return element('details', {}, element('summary', {}, captionOf(value) ?? rel), resourceView(value));
  return element('details', {}, element('summary', {}, value.length), tableView(rel, value));
}

function isLabel(value: unknown): boolean {
  return typeof value === 'number' || typeof value === 'bigint' || (typeof value === 'string' && value.trim() !== '');
}
