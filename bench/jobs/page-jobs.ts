import halson from 'halson';
import assert from 'node:assert/strict';
import { listOf, type HalSerializer } from 'represent-hal';
import { compare, type Run } from '../measure.js';
import { mapPage, type Page } from '../pages/page.js';
import { serializer, walking } from '../pages/serializers.js';
import { byFastJson } from '../peers/fast-json.js';
import type { Job } from './job.js';

export const MAPPER = 'mapper + `JSON.stringify`';

export const byHand = (page: Page, rows = page.rows): string => JSON.stringify(mapPage(page, rows));

/** Gives our writing, having checked its bytes. The check is repeated, since a plan that is used often is compiled. */
export function writing(page: Page, hal: HalSerializer = serializer): Run {
  const write = () => hal.toBytes(page.rows, page.options);
  const expected = byHand(page);
  for (let call = 0; call < 30; call++) assert.equal(Buffer.from(write()).toString(), expected);
  return write;
}

/** Gives our reading, having checked that the mapper makes the same document from what was read. */
export function reading(page: Page): Run {
  const text = byHand(page);
  const list = listOf(() => page.type);
  const options = { view: page.options?.view, context: page.options?.context };
  const read = () => serializer.deserialize(list, text, options);
  for (let call = 0; call < 30; call++) assert.equal(byHand(page, read()), text);
  return read;
}

/** Peers put members in an order of their own, so their documents are compared as values. */
function asBytes(page: Page, write: () => string): Run {
  assert.deepEqual(JSON.parse(write()), JSON.parse(byHand(page)));
  return () => Buffer.from(write());
}

const mapping = (page: Page): Run => asBytes(page, () => byHand(page));

const transforming = (page: Page): Run =>
  asBytes(page, () => JSON.stringify(halson({}).addEmbed('items', page.rows.map(page.transform))));

function job(name: string, title: string, beside: string, prepare: (page: Page) => [ours: Run, theirs: Run]): Job {
  return {
    name,
    title,
    beside,
    table: 'pages',
    async *run({ pages, turns }) {
      for (const page of pages) yield { row: page.name, ...(await compare(...prepare(page), turns)) };
    },
  };
}

export const PAGE_JOBS: Job[] = [
  job('write', 'Write JSON', MAPPER, (page) => [writing(page), mapping(page)]),
  job('walk', 'Write JSON with `compile: false`', MAPPER, (page) => [writing(page, walking), mapping(page)]),
  job('string', 'Write JSON as a string', MAPPER, (page) => {
    const write = () => serializer.serialize(page.rows, page.options);
    assert.equal(write(), byHand(page));
    // Either string has to be flat before it can be sent, and measuring its bytes makes it so.
    return [() => Buffer.byteLength(write()), () => Buffer.byteLength(byHand(page))];
  }),
  job('fast-json', 'Write JSON', 'mapper + fast-json-stringify', (page) => [
    writing(page),
    asBytes(page, byFastJson(page)),
  ]),
  job('class-transformer', 'Write JSON', 'class-transformer + halson', (page) => [writing(page), transforming(page)]),
  job('read', '`deserialize` JSON', '`JSON.parse` alone', (page) => {
    const text = byHand(page);
    return [reading(page), () => JSON.parse(text)];
  }),
];
