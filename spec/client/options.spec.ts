import { HalClient, restStore } from 'represent-hal/client';
import { ObjectManager } from 'represent-hal/store';
import { expect, it } from 'vitest';
import { Kiln } from './kilns.js';
import { all } from './loopback.js';

const url = 'https://kilns.example';
const fetch = () => Promise.reject(new Error('Nothing should be sent.'));
const client = new HalClient(url, { fetch });
const store = restStore(url, [Kiln], { fetch });
const manager = new ObjectManager(store);

it.each<[string, (options: any) => unknown]>([
  ['options', (options) => new HalClient(url, options)],
  ['options.retry', (retry) => new HalClient(url, { retry })],
  ['options.cache', (cache) => new HalClient(url, { cache })],
  ['options.auth', (auth) => new HalClient(url, { auth: { bearer: 'a', ...auth } })],
  [
    'options.origins["https://kilns.example"]',
    (credentials) => new HalClient(url, { origins: { [url]: credentials } }),
  ],
  ['options', (options) => client.get(options)],
  ['options', (options) => client.fetch(Kiln, options)],
  ['options', (options) => client.put({}, options)],
  ['options', (options) => client.download(options)],
  ['options', (options) => client.submit('a', {}, options)],
  ['options', (options) => all(client.items(options))],
  ['link', (link) => client.follow(link).get()],
  ['options', (options) => restStore(url, [Kiln], options)],
  ['options.paging', (paging) => restStore(url, [], { paging: { limit: 'a', page: 'b', ...paging } })],
  ['options', (options) => store.find(Kiln, 1, options)],
  ['query', (query) => store.list(Kiln, query)],
  ['options', (options) => store.insert(Kiln, {}, options)],
  ['options', (options) => store.update(Kiln, 1, {}, options)],
  ['options', (options) => store.remove(Kiln, 1, options)],
  ['options', (options) => new ObjectManager(store, options)],
  ['options.classes[0]', (entry) => new ObjectManager(store, { classes: [{ type: Kiln, ...entry }] })],
  ['options', (options) => manager.find(Kiln, 1, options)],
  ['options', (options) => manager.repository(Kiln).findOneBy({}, options)],
  ['options.sort[0]', (key) => manager.findAll(Kiln, { sort: [{ property: 'id', ...key }] })],
])('refuses an unknown key in %s (%#)', async (place, use) => {
  await expect((async () => use({ tpyo: 1 }))()).rejects.toThrow(`${place}.tpyo is an unknown key. Valid keys: `);
});
