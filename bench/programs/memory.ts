import { makeOrder, makeOrders, orders, type Order } from '../pages/orders.js';
import { mapPage } from '../pages/page.js';
import { Random } from '../pages/random.js';
import { serializer } from '../pages/serializers.js';

const peakMiB = (): number => process.resourceUsage().maxRSS / 1024;

async function stream(format: 'json' | 'xml') {
  async function* cursor() {
    const random = new Random(1);
    for (let index = 0; index < 1_000_000; index++) yield makeOrder(index, random);
  }
  let bytes = 0;
  let heap = 0;
  for await (const chunk of serializer.stream(cursor(), { format })) {
    bytes += chunk.length;
    heap = Math.max(heap, process.memoryUsage().heapUsed);
  }
  return { megabytes: bytes / 1e6, heapMiB: heap / 2 ** 20, peakMiB: peakMiB() };
}

async function page(write: (rows: Order[]) => Uint8Array) {
  const rows = makeOrders(50_000);
  gc();
  const before = { peak: peakMiB(), held: process.memoryUsage().arrayBuffers };
  const megabytes = write(rows).length / 1e6;
  const growthMiB = peakMiB() - before.peak;
  for (let pass = 0; pass < 3; pass++) await new Promise((resolve) => setTimeout(resolve, 20)).then(() => gc());
  return { megabytes, growthMiB, keptMiB: (process.memoryUsage().arrayBuffers - before.held) / 2 ** 20 };
}

const CASES = {
  json: () => stream('json'),
  xml: () => stream('xml'),
  ours: () => page((rows) => serializer.toBytes(rows)),
  byHand: () => page((rows) => Buffer.from(JSON.stringify(mapPage(orders, rows)))),
};

console.log(JSON.stringify(await CASES[process.argv[2]]()));
