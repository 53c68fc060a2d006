import { define } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { restStore } from 'represent-hal/client';
import { memoryStore, ObjectManager } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';

class Bin {
  id = 0;
  label = '';
  stock = 0;
}
define(Bin, { routes: [{ crud: '/bins' }] });

/** Flushes the `first` edit. The other two are made once the server has stored it, before it answers. */
async function flushWhile(first: Partial<Bin>, mine: Partial<Bin>, theirs: Partial<Bin>) {
  const store = memoryStore([{ type: Bin, rows: [{ label: 'old', stock: 40 }] }]);
  const api = createApi({ classes: [Bin], store });
  let isFirst = true;
  const fetch = async (url: any, init?: RequestInit) => {
    const request = new Request(url, init);
    const response = await api(request);
    if (request.method === 'GET' || !isFirst) return response;
    isFirst = false;
    Object.assign(bin, mine);
    await store.update(Bin, 1, theirs);
    return new Response(null, { status: 204 });
  };
  const manager = new ObjectManager(restStore('http://localhost', [Bin], { fetch }));
  const bin = (await manager.find(Bin, 1)) as Bin;
  Object.assign(bin, first);
  await manager.flush();
  return { manager, bin, stored: async () => (await store.find(Bin, 1))?.object };
}

describe('an edit made while a write is on its way, whose row is then read back', () => {
  it.each([
    ['was not sent', { label: 'new' }, 30],
    ['was sent', { stock: 39 }, 30],
    ['now has the same value', { stock: 39 }, 38],
  ])("conflicts with another writer's change to a property that %s", async (_, first, stock) => {
    const { manager, bin, stored } = await flushWhile(first, { stock: 38 }, { stock });
    await expect(manager.flush()).rejects.toMatchObject({ code: 'stale_revision' });
    expect(await stored()).toMatchObject({ stock });

    await manager.refresh(bin);
    bin.stock--;
    await manager.flush();
    expect(await stored()).toMatchObject({ stock: stock - 1 });
  });

  it('is stored beside their change to another property', async () => {
    const { manager, stored } = await flushWhile({ stock: 39 }, { stock: 38 }, { label: 'theirs' });
    await manager.flush();
    expect(await stored()).toMatchObject({ label: 'theirs', stock: 38 });
  });
});
