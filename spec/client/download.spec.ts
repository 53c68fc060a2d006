import { HalClient } from 'represent-hal/client';
import { gzipSync } from 'node:zlib';
import { HalSerializer } from 'represent-hal';
import { respond } from 'represent-hal/http';
import { describe, expect, it } from 'vitest';
import { redirect, reply, serve } from './loopback.js';

describe('a download', () => {
  it('asks for the type of the link, with credentials, and gives bytes past the limit on documents', async () => {
    const bytes = Uint8Array.from({ length: 5000 }, (_, at) => at % 251);
    const api = await serve({
      '/': { _links: { invoice: { href: '/invoice', type: 'application/pdf' } } },
      '/invoice': redirect(302, '/7.pdf'),
      '/7.pdf': reply(200, bytes, { 'content-type': 'application/pdf' }),
    });
    const client = new HalClient(api.url, { auth: { bearer: 'a' }, limits: { documentBytes: 500 } });
    const response = await client.follow('invoice').download();
    expect([response.headers.get('content-type'), new Uint8Array(await response.arrayBuffer())]).toStrictEqual([
      'application/pdf',
      bytes,
    ]);
    expect(api.seen[2].headers).toMatchObject({ accept: 'application/pdf, */*;q=0.1', authorization: 'Bearer a' });
  });

  it('can be passed on although it came compressed, as can what fetch gives', async () => {
    const packed = gzipSync('ash,elm');
    const headers = { 'content-type': 'text/csv', 'content-encoding': 'gzip', 'content-length': String(packed.length) };
    const api = await serve({ '/': reply(200, packed, headers) });
    for (const source of [await new HalClient(api.url).download(), await fetch(api.url)]) {
      const passed = await respond(new HalSerializer(), new Request(api.url), source);
      expect([[...passed.headers.keys()], await passed.text()]).toStrictEqual([['content-type', 'date'], 'ash,elm']);
    }
  });

  it('fails for a status that is no success', async () => {
    const api = await serve({ '/': reply(403, { message: 'Not yours' }) });
    await expect(new HalClient(api.url).download()).rejects.toThrow('was answered with 403: Not yours');
  });

  it('can be read before it has ended, and aborted', async () => {
    const api = await serve({ '/': (_, response) => void response.write('start') });
    const controller = new AbortController();
    const reader = (await new HalClient(api.url).download({ signal: controller.signal })).body!.getReader();
    expect(new TextDecoder().decode((await reader.read()).value)).toBe('start');
    controller.abort('enough');
    await expect(reader.read()).rejects.toBe('enough');
  });
});
