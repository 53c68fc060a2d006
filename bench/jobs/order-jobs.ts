import { XMLParser } from 'fast-xml-parser';
import assert from 'node:assert/strict';
import { parseHal, type Resource } from 'represent-hal';
import { compare, type Run } from '../measure.js';
import { orders } from '../pages/orders.js';
import { serializer } from '../pages/serializers.js';
import { byXmlBuilder } from '../peers/xml-builder.js';
import type { Job } from './job.js';
import { byHand, MAPPER } from './page-jobs.js';

const { rows } = orders;
const XML = { format: 'xml' } as const;

export function visit(resource: Resource): number {
  let length = 0;
  for (const link of resource.links()) length += link.href.length;
  for (const embed of resource.embedded()) length += visit(embed);
  return length;
}

async function chunksOf(stream: ReadableStream<Uint8Array>): Promise<Uint8Array[]> {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return chunks;
}

function job(name: string, title: string, prepare: () => Promise<[ours: Run, theirs: Run]>): Job {
  return {
    name,
    title,
    table: 'Other jobs',
    async *run({ turns }) {
      yield { row: title, ...(await compare(...(await prepare()), turns)) };
    },
  };
}

/** Jobs on the page of orders alone. */
export const ORDER_JOBS: Job[] = [
  job('xml', "Write XML, beside mapper + fast-xml-parser's builder", async () => {
    assert.deepEqual(parseHal(serializer.serialize(rows, XML)).toJSON(), parseHal(byXmlBuilder(rows)).toJSON());
    return [() => serializer.toBytes(rows, XML), () => Buffer.from(byXmlBuilder(rows))];
  }),
  job('async', `\`toBytesAsync\`, beside ${MAPPER}`, async () => {
    assert.equal(Buffer.from(await serializer.toBytesAsync(rows)).toString(), byHand(orders));
    return [() => serializer.toBytesAsync(rows), async () => Buffer.from(byHand(orders))];
  }),
  job('stream', `\`stream\`, beside ${MAPPER}`, async () => {
    assert.equal(Buffer.concat(await chunksOf(serializer.stream(rows))).toString(), byHand(orders));
    return [() => chunksOf(serializer.stream(rows)), async () => Buffer.from(byHand(orders))];
  }),
  job('one', `Write one order, beside ${MAPPER}`, async () => {
    const [order] = rows;
    assert.equal(serializer.serialize(order), JSON.stringify(orders.map(order)));
    return [() => serializer.toBytes(order), () => Buffer.from(JSON.stringify(orders.map(order)))];
  }),
  job('parse', '`parseHal` JSON and visit every link, beside `JSON.parse` alone', async () => {
    const text = byHand(orders);
    assert.deepEqual(parseHal(text).toJSON(), JSON.parse(text));
    return [() => visit(parseHal(text)), () => JSON.parse(text)];
  }),
  job('parse-xml', '`parseHal` XML, beside fast-xml-parser with no validation', async () => {
    const text = serializer.serialize(rows, XML);
    const parser = new XMLParser({ ignoreAttributes: false });
    assert.equal(parseHal(text).embedded('items').length, parser.parse(text).resource.resource.length);
    return [() => parseHal(text), () => parser.parse(text)];
  }),
];
