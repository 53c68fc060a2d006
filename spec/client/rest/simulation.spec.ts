import { define, listOf, RepresentError } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { HalClient, restStore } from 'represent-hal/client';
import { memoryStore, ObjectManager } from 'represent-hal/store';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { seeded, unreliable, type Tags } from './unreliable-proxy.js';

class Ledger {
  id?: number;
  /** Each change adds its own name, which shows what was stored and how often. */
  entries: string[] = [];
  /** Each change adds one, so that two writers often send the very same value. */
  count = 0;
}
class Receipt {
  id?: number;
  name = '';
}
define(Ledger, { routes: [{ crud: '/ledgers' }], properties: { entries: { type: listOf('string') } } });
define(Receipt, { routes: [{ crud: '/receipts' }] });

const ENTRY = 'https://books.example';
const [WRITERS, CHANGES] = [4, 12];
const SEEDS = Number(process.env.HAL_SEEDS ?? 3);

type Fate = 'acknowledged' | 'refused' | 'unknown';
type Kind = 'entry' | 'count' | 'receipt';
type Writer = (kind: Kind, name: string) => Promise<Fate>;

function fateOf(error: any): Fate {
  if (!(error instanceof RepresentError)) throw error;
  return (error as any).outcomeUnknown ? 'unknown' : 'refused';
}

function change(ledger: Ledger, kind: Kind, name: string) {
  if (kind === 'count') ledger.count++;
  else ledger.entries.push(name);
}

/** Keeps its objects from one change to the next, and flushes again after a failure, as an impatient program does. */
function managing(options: object, update: 'put' | 'patch'): Writer {
  const manager = new ObjectManager(restStore(ENTRY, [Ledger, Receipt], { ...options, update }));
  return async (kind, name) => {
    if (kind === 'receipt') manager.persist(Object.assign(new Receipt(), { name }));
    else {
      const ledger = await manager.find(Ledger, kind === 'count' ? 2 : 1).catch((error) => void fateOf(error));
      if (!ledger) return 'refused';
      change(ledger, kind, name);
    }
    const fates: Fate[] = [];
    while (fates.length < 3 && !fates.includes('acknowledged'))
      fates.push(await manager.flush().then(() => 'acknowledged' as const, fateOf));
    if (fates.includes('acknowledged')) return 'acknowledged';
    manager.clear();
    return fates.includes('unknown') ? 'unknown' : 'refused';
  };
}

function navigating(options: object): Writer {
  const client = new HalClient(ENTRY, options);
  const held = new Map<Kind, Ledger>();
  return async (kind, name) => {
    const place = client.go(kind === 'count' ? '/ledgers/2' : '/ledgers/1');
    try {
      if (kind === 'receipt') await client.go('/receipts').post({ name });
      else {
        held.set(kind, held.get(kind) ?? (await place.get(Ledger)));
        change(held.get(kind)!, kind, name);
        await place.put(held.get(kind));
      }
      return 'acknowledged';
    } catch (error) {
      held.delete(kind);
      return fateOf(error);
    }
  };
}

async function simulate(seed: number, tags: Tags) {
  const random = seeded(seed);
  const store = memoryStore([{ type: Ledger, rows: [{}, {}] }, Receipt]);
  const api = createApi({ classes: [Ledger, Receipt], store });
  // How many writes of each writer the server has carried out, which the writer itself cannot know.
  const carriedOut = Array.from({ length: WRITERS }, () => 0);
  async function origin(request: Request) {
    const answer = await api(request);
    if (request.method !== 'GET' && answer.ok) carriedOut[Number(request.headers.get('x-writer'))]++;
    return answer;
  }
  const { fetch, met } = unreliable(origin, random, tags);
  const as = (writer: number) => ({ fetch, retry: { delay: 0 }, headers: { 'x-writer': String(writer) } });
  const writers = [managing(as(0), 'put'), managing(as(1), 'put'), managing(as(2), 'patch'), navigating(as(3))];
  const changes: { kind: Kind; name: string; fate: Fate; writes: number }[] = [];
  let running = WRITERS;
  const done = Promise.all(
    writers.map(async (write, writer) => {
      try {
        for (let step = 0; step < CHANGES; step++) {
          // All begin at the counter, where two writers are most likely to send the same value.
          const kind =
            step < CHANGES / 2 ? 'count' : (['entry', 'entry', 'receipt'] as const)[Math.floor(random() * 3)];
          const [name, before] = [`${writer}.${step}`, carriedOut[writer]];
          const fate = await write(kind, name);
          changes.push({ kind, name, fate, writes: carriedOut[writer] - before });
        }
      } finally {
        running--;
      }
    }),
  );
  // The waits between retries end by this clock, and not by the machine's.
  while (running > 0) await vi.advanceTimersByTimeAsync(1);
  await done;
  const [named, counted] = (await store.list(Ledger)).rows.map(({ object }) => object);
  const stored = [...named.entries, ...(await store.list(Receipt)).rows.map(({ object }) => object.name)];
  return { changes, stored, count: counted.count, met };
}

describe('writers behind a proxy that loses requests and answers, returns 502 and redirects', () => {
  it.each<Tags>(['kept', 'weakened', 'sometimes weakened', 'dropped from writes'])(
    'store every acknowledged change exactly once, and no refused one, when ETags are %s',
    async (tags) => {
      vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
      onTestFinished(() => void vi.useRealTimers());
      const seen = new Set<string>();
      for (let seed = 1; seed <= SEEDS; seed++) {
        const { changes, stored, count, met } = await simulate(seed, tags);
        for (const { name, fate, writes } of changes) {
          const allowed = { acknowledged: [1], refused: [0], unknown: [0, 1] }[fate];
          expect(allowed, `seed ${seed}: ${fate} ${name}`).toContain(writes);
        }
        // No write that was carried out has been overwritten.
        const written = changes.filter(({ writes }) => writes > 0);
        const named = written.filter(({ kind }) => kind !== 'count').map(({ name }) => name);
        expect([stored.sort(), count], `seed ${seed}`).toStrictEqual([named.sort(), written.length - named.length]);
        for (const one of [...Object.keys(met), ...changes.map(({ fate }) => fate)]) seen.add(one);
      }
      const faults = ['request lost', 'answer lost', '502 before', '502 after', 'redirect'];
      expect(seen).toStrictEqual(new Set([...faults, 'acknowledged', 'refused', 'unknown']));
    },
    SEEDS * 15_000,
  );
});
