import { HalClient, responseOf } from 'represent-hal/client';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';

const NOW = Date.UTC(2031, 2, 9, 10);
const at = (seconds: number) => new Date(NOW + seconds * 1000).toUTCString();
const wait = (seconds: number) => vi.setSystemTime(Date.now() + seconds * 1000);

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'], now: NOW }));
afterEach(() => void vi.useRealTimers());

function open(answer: (asked: Headers, url: string) => Response) {
  const asked: Headers[] = [];
  const fetch = (url: string, { headers }: RequestInit) => (
    asked.push(new Headers(headers)),
    answer(asked.at(-1)!, url)
  );
  return { asked, client: new HalClient('https://cache.example', { fetch }) };
}

describe('a response that is read again a minute later', () => {
  it.each<[Record<string, string>, number]>([
    [{ date: at(0), expires: at(3600) }, 1],
    [{ expires: at(3600) }, 1],
    [{ date: at(0), expires: at(60) }, 2],
    [{ date: at(7200), expires: at(7230) }, 2],
    [{ expires: 'Sunday, 09-Mar-31 11:00:00 GMT' }, 1],
    [{ expires: 'Sun Mar  9 11:00:00 2031' }, 1],
    [{ expires: '0' }, 2],
    [{ expires: '3000' }, 2],
    [{ expires: at(3600), 'cache-control': 'max-age=0' }, 2],
    [{ expires: at(-1), 'cache-control': 'max-age=120' }, 1],
    [{ date: at(-86_400), 'cache-control': 'max-age=120' }, 2],
    [{ date: at(-30), 'cache-control': 'max-age=120' }, 1],
    [{ age: '70, 0', 'cache-control': 'max-age=120' }, 2],
    [{ age: '-900', 'cache-control': 'max-age=30' }, 2],
    [{ 'cache-control': 'private, MAX-AGE="120"' }, 1],
    [{ 'cache-control': 'max-age=1e9' }, 2],
    [{ 'cache-control': 'max-age=30, max-age=120' }, 2],
    [{ 'cache-control': 's-maxage=120' }, 2],
    [{ 'cache-control': 'note="a, max-age=120"' }, 2],
    [{ 'cache-control': 'max-age=120, note="no-store"' }, 1],
  ])('with %j takes %i requests', async (headers, requests) => {
    const { client, asked } = open(() => Response.json({}, { headers }));
    await client.get();
    wait(60);
    await client.get();
    expect(asked).toHaveLength(requests);
  });

  it.each([
    ['max-age=120', 'max-age=90', 1],
    ['max-age=120', 'max-age=30', 2],
    ['max-age=120', 'min-fresh=90', 2],
    ['max-age=120', 'no-cache', 2],
    ['max-age=30', 'max-stale', 1],
    ['max-age=30', 'max-stale=40', 1],
    ['max-age=30', 'max-stale=20', 2],
    ['max-age=30, must-revalidate', 'max-stale', 2],
    ['max-age=120', 'only-if-cached', 1],
  ])('with %s, when the caller says %s, takes %i requests', async (given, wanted, requests) => {
    const { client, asked } = open(() => Response.json({}, { headers: { 'cache-control': given } }));
    await client.get();
    wait(60);
    await client.get({ headers: { 'cache-control': wanted } });
    expect(asked).toHaveLength(requests);
  });
});

describe('the cache', () => {
  it('counts the time on the way as age, and tells the age', async () => {
    const { client, asked } = open(() => (wait(20), Response.json({}, { headers: { 'cache-control': 'max-age=30' } })));
    await client.get();
    expect(responseOf(await client.get())?.headers.get('age')).toBe('20');
    wait(10);
    await client.get();
    expect(asked).toHaveLength(2);
  });

  it('answers only-if-cached with 504 when it has nothing', async () => {
    const { client, asked } = open(() => Response.json({}));
    await expect(client.get({ headers: { 'cache-control': 'only-if-cached' } })).rejects.toMatchObject({ status: 504 });
    expect(asked).toHaveLength(0);
  });

  it.each([
    [-5, at(-5)],
    [0, null],
  ])('validates by a Last-Modified of %i seconds with %s', async (seconds, condition) => {
    const headers = { date: at(0), 'last-modified': at(seconds) };
    const { client, asked } = open((request) =>
      request.has('if-modified-since') ? new Response(null, { status: 304 }) : Response.json({ a: 1 }, { headers }),
    );
    await client.get();
    expect([(await client.get()).state, asked[1].get('if-modified-since')]).toStrictEqual([{ a: 1 }, condition]);
  });

  it('does not keep a body under the ETag of another', async () => {
    const answers = [
      Response.json({ v: 1 }, { headers: { etag: '"1"' } }),
      new Response(null, { status: 304, headers: { etag: '"2"' } }),
      Response.json({ v: 2 }, { headers: { etag: '"2"' } }),
    ];
    const { client } = open(() => answers.shift()!);
    await client.get();
    expect((await client.get()).state).toStrictEqual({ v: 2 });
  });

  it('keeps a redirect and a 404 that state a lifetime, until a write', async () => {
    const headers = { 'cache-control': 'max-age=60', location: '/there' };
    const { client, asked } = open(
      (_, url) => new Response(null, { status: url.endsWith('there') ? 404 : 308, headers }),
    );
    const counts = [];
    for (const call of [() => client.get(), () => client.get(), () => client.delete(), () => client.get()]) {
      await expect(call()).rejects.toMatchObject({ status: 404 });
      counts.push(asked.length);
    }
    expect(counts).toStrictEqual([2, 2, 4, 6]);
  });
});
