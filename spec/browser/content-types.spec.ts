import { define, HalSerializer, listOf, shape } from 'represent-hal';
import { htmlPage, readBody, respond } from 'represent-hal/http';
import { expect, it } from 'vitest';
import { useChromium, useServer } from './chromium.js';

const Entry = shape<any>()({
  name: 'Entry',
  properties: { secret: { type: 'string' }, serial: { type: 'bigint' }, tags: { type: listOf('string') }, photo: {} },
});
const hal = new HalSerializer();
let form: object;
let received: Request;

const browser = useChromium();
const server = useServer(async (request) => {
  const { method, url, headers } = request;
  if (method === 'POST') received = new Request(url, { method, headers, body: await request.arrayBuffer() });
  class Contest {}
  const inputTypes = { secret: 'password', photo: 'file' } as const;
  const forms = [{ name: 'enter', method: 'POST' as const, input: () => Entry, inputTypes, ...form }];
  define(Contest, { links: [{ rel: 'self', href: '/' }], forms });
  return respond(hal, request, new Contest(), { representations: [htmlPage()] });
});

async function enter(contentType: string, fields: string[]): Promise<Request> {
  const { page } = browser;
  form = { contentType, fields };
  await page.goto(server.url);
  if (fields.includes('secret')) await page.locator('input[type=password]').fill('a & <b>');
  if (fields.includes('serial')) await page.getByLabel('Serial').fill('9007199254740993');
  for (const tag of fields.includes('tags') ? ['/x', '/y'] : []) {
    await page.getByRole('button', { name: 'Add to Tags' }).click();
    await page.keyboard.type(tag);
  }
  if (fields.includes('photo'))
    await page.getByLabel('Photo').setInputFiles({ name: 'a.png', mimeType: 'image/png', buffer: Buffer.from('dots') });
  await page.getByRole('button', { name: 'Enter', exact: true }).click();
  await page.getByRole('status').getByText('Done.').waitFor();
  return received;
}

it.each([
  [
    'application/x-www-form-urlencoded',
    ['secret', 'serial', 'tags'],
    'secret=a+%26+%3Cb%3E&serial=9007199254740993&tags=%2Fx&tags=%2Fy',
  ],
  ['application/merge-patch+json', ['serial', 'photo'], '{"serial":9007199254740993,"photo":"ZG90cw=="}'],
  ['text/uri-list', ['tags'], '/x\r\n/y'],
  ['image/png', ['photo'], 'dots'],
])('sends a form as %s', async (type, fields, body) => {
  const request = await enter(type, fields);
  expect([request.headers.get('content-type')?.split(';')[0], await request.text()]).toStrictEqual([type, body]);
});

it('sends a file in a multipart form', async () => {
  const data = await (await enter('multipart/form-data', ['secret', 'photo'])).formData();
  const photo = data.get('photo') as File;
  expect([data.get('secret'), photo.name, await photo.text()]).toStrictEqual(['a & <b>', 'a.png', 'dots']);
});

it('sends XML that reads back', async () => {
  const request = await enter('application/hal+xml', ['secret', 'serial', 'tags']);
  expect(await readBody(hal, request, Entry)).toEqual({
    secret: 'a & <b>',
    serial: 9007199254740993n,
    tags: ['/x', '/y'],
  });
});
