import { HalClient, restStore } from 'represent-hal/client';
import { describe, expect, it } from 'vitest';
import { Kiln } from './kilns.js';

function open(href: string) {
  const sent: string[] = [];
  const fetch = (url: string, { method }: RequestInit) => {
    if (url !== 'https://farm.example/') sent.push(`${method} ${url.replace('https://farm.example', '')}`);
    return Response.json({ _links: { plot: { href, templated: true } } });
  };
  return { sent, fetch, client: new HalClient('https://farm.example', { fetch }) };
}

describe('a template', () => {
  it.each([
    ['/plots/{slug}', undefined],
    ['/plots/{slug}', { slg: 'a' }],
    ['/plots/{slug}', { slug: undefined }],
    ['/plots/{slug}', { slug: null }],
    ['/plots/{slug}', { slug: '' }],
    ['/plots/{slug}', { slug: [] }],
    ['/plots/{slug}', { slug: '.' }],
    ['/plots/{slug}', { slug: '..' }],
    ['/plots/{slug}.json', {}],
    ['/plots/{slug}/beds{?page}', { page: 1 }],
    ['/plots/{a}{b}', { a: '.', b: '.' }],
    ['/plots{/slug}', { slug: '..' }],
    ['/plots/{+path}', { path: 'a/%2E./..' }],
  ])('%s with %j is never requested', async (href, values) => {
    const { client, sent } = open(href);
    for (const place of [client.follow('plot', values), client.go(href, values ?? {})]) {
      await expect(place.delete()).rejects.toMatchObject({ name: 'NavigationError', code: 'missing_variable' });
      await expect(place.get()).rejects.toMatchObject({ code: 'missing_variable' });
    }
    expect(sent).toStrictEqual([]);
  });

  it.each([
    ['/plots{/slug}', {}, '/plots'],
    ['/plots{/slug}', { slug: '' }, '/plots/'],
    ['/plots/{+path}', {}, '/plots/'],
    ['/plots{/slug,bed}', { slug: 'a' }, '/plots/a'],
    ['/plots/{+path}', { path: '?all' }, '/plots/?all'],
    ['/plots/{+path}', { path: '#3' }, '/plots/'],
    ['/plots/{;slug}', {}, '/plots/'],
    ['/plots?slug={slug}', {}, '/plots?slug='],
    ['/plots{?slug}', { slg: 'a' }, '/plots'],
    ['/plots?slug={slug}', { slug: undefined }, '/plots?slug='],
  ])('%s with %j can be read and posted to, but not deleted', async (href, values, url) => {
    const { client, sent } = open(href);
    const place = client.follow('plot', values);
    await place.get();
    await place.post({});
    await expect(place.delete()).rejects.toMatchObject({ code: 'missing_variable' });
    expect(sent).toStrictEqual([`GET ${url}`, `POST ${url}`]);
  });

  it.each([
    ['/plots/{slug}', { slug: 0 }, '/plots/0'],
    ['/plots/{slug}', { slug: '../a' }, '/plots/..%2Fa'],
    ['/plots/{slug}{suffix}{.format}{?force}', { slug: '...' }, '/plots/...'],
    ['/farm/../plots/{slug}', { slug: 'a', other: 1 }, '/plots/a'],
    ['/plots/a{?force}', undefined, '/plots/a'],
  ])('%s with %j is deleted at %s', async (href, values, url) => {
    const { client, sent } = open(href);
    await client.follow('plot', values).delete();
    expect(sent).toStrictEqual([`DELETE ${url}`]);
  });

  it('names the variable and what was given', async () => {
    await expect(open('/plots/{slug}?key=secret').client.follow('plot', { slg: 'a' }).get()).rejects.toThrow(
      "The template '/plots/{slug}?' needs a value for 'slug', so the request would go elsewhere. Given: slg.",
    );
  });

  it('in a self link is not emptied for a form that has no target', async () => {
    const document = {
      _links: { self: { href: '/plots/{slug}', templated: true } },
      _templates: { default: { method: 'DELETE' } },
    };
    const sent: string[] = [];
    const fetch = (url: string, { method }: RequestInit) => (sent.push(`${method} ${url}`), Response.json(document));
    const client = new HalClient('https://farm.example/plots/a', { fetch });
    await expect(client.submit('default')).rejects.toMatchObject({ code: 'missing_variable' });
    await client.submit('default', { slug: 'a' });
    expect(sent.filter((line) => !line.startsWith('GET'))).toStrictEqual(['DELETE https://farm.example/plots/a']);
  });

  it('of the REST store does not put a row without an id over its collection', async () => {
    const { fetch, sent } = open('');
    const operations = { insert: { url: 'kilns/{id}', method: 'PUT' } };
    const store = restStore('https://farm.example', [{ type: Kiln, operations }], { fetch });
    await expect(store.insert(Kiln, {})).rejects.toMatchObject({ code: 'missing_variable' });
    expect(sent).toStrictEqual([]);
  });
});
