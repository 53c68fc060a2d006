import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseHal } from 'represent-hal';
import { formsOf, HalClient } from 'represent-hal/client';
import { describe, expect, it } from 'vitest';
import { failure, links, reply, serve } from './loopback.js';

const properties = [
  { name: 'title', required: true, regex: '^.+$' },
  { name: 'pages', type: 'number', value: '90' },
  { name: 'isbn', readOnly: true, value: '0071' },
  { name: 'tags', options: { inline: ['a', 'b'], selectedValues: ['a'] } },
  { name: 'note', value: '' },
];

async function withForm(template: object) {
  const api = await serve({
    'GET /': ({ headers }) => ({
      ...links({ self: '/books/1' }),
      ...(headers.accept?.startsWith('application/prs.hal-forms+json') && {
        _templates: { default: { properties, ...template } },
      }),
    }),
    '*': reply(204),
  });
  return { api, client: new HalClient(api.url) };
}

describe('forms', () => {
  it('reads templates with the defaults of HAL-FORMS, and passes over what is no form or field', () => {
    const _templates = {
      find: { method: 'TRACE', target: 'find', properties: [{ name: 'q', maxLength: 9 }, {}, null] },
      odd: 3,
    };
    expect(formsOf(parseHal({ _templates }, { baseUrl: 'https://api.example/books/' }))).toStrictEqual([
      {
        name: 'find',
        title: 'find',
        method: 'GET',
        target: 'https://api.example/books/find',
        contentType: 'application/json',
        properties: [
          { name: 'q', maxLength: 9, required: false, readOnly: false, type: 'text', prompt: 'q', value: undefined },
        ],
      },
    ]);
  });

  it.each([
    [{ method: 'put' }, 'PUT /books/1', '{"title":"A b","pages":90,"isbn":"0071","tags":["a"]}'],
    [{ method: 'PATCH' }, 'PATCH /books/1', '{"title":"A b","isbn":"0071"}'],
    [
      { method: 'POST', target: '/new', contentType: 'application/x-www-form-urlencoded' },
      'POST /new',
      'title=A+b&pages=90&isbn=0071&tags=a',
    ],
    [
      { method: 'POST', contentType: 'multipart/form-data' },
      'POST /books/1',
      expect.stringContaining('name="title"\r\n\r\nA b\r\n'),
    ],
    [{ target: '/find?in=all&title=x' }, 'GET /find?in=all&title=A+b&pages=90&isbn=0071&tags=a', ''],
    [{ method: 'DELETE', properties: [{ name: 'title' }] }, 'DELETE /books/1?title=A+b', ''],
  ])('submits %j', async (template, request, body) => {
    const { api, client } = await withForm(template);
    expect((await client.submit('default', { title: 'A b' })).status).toBe(204);
    expect([api.log()[1], api.seen[1].body]).toStrictEqual([request, body]);
  });

  it.each([
    ['text/uri-list', ['/a', '/b'], 'text/uri-list', '/a\r\n/b'],
    ['text/plain', 'Hello', 'text/plain', 'Hello'],
    ['image/*', new Blob(['dots'], { type: 'image/png' }), 'image/png', 'dots'],
    ['application/pdf', new TextEncoder().encode('%PDF'), 'application/pdf', '%PDF'],
    ['application/merge-patch+json', 3, 'application/merge-patch+json', '{"one":3}'],
    ['application/json, text/uri-list', '/a', 'application/json', '{"one":"/a"}'],
    ['application/xml', 3, 'application/xml', expect.stringContaining('<one>3</one>')],
  ])('sends the one field of a form as %s', async (contentType, one, type, body) => {
    const { api, client } = await withForm({ method: 'PUT', contentType, properties: [{ name: 'one' }] });
    await client.submit('default', { one });
    expect([api.seen[1].headers['content-type'], api.seen[1].body]).toStrictEqual([type, body]);
  });

  it.each([
    ['text/csv', 'A', 'asks for text/csv'],
    ['application/x-www-form-urlencoded', new Blob([]), "Field 'title' holds a file"],
    ['multipart/form-data', { a: 1 }, "Field 'title' holds an object"],
  ])('refuses what %s cannot carry', async (contentType, title, words) => {
    const { client } = await withForm({ method: 'PUT', contentType });
    await expect(client.submit('default', { title })).rejects.toThrow(words);
  });

  it.each([{}, { vin: 'X1' }])(
    'sends a field that is required and read-only but has no value, given %j',
    async (values) => {
      const { api, client } = await withForm({
        method: 'POST',
        properties: [{ name: 'vin', readOnly: true, required: true }],
      });
      await client.submit('default', values);
      expect(JSON.parse(api.seen[1].body)).toStrictEqual(values);
    },
  );

  it.each([
    ['POST', '/vans/2/trips/{route}', 'POST /vans/2/trips/a%2Fb'],
    ['GET', 'trips{/route}', 'GET /trips/a%2Fb'],
    ['GET', '/trips{?route,page}', 'GET /trips?route=a%2Fb'],
  ])('fills the target of %s %s', async (method, target, request) => {
    const { api, client } = await withForm({ method, target, properties: [{ name: 'route' }] });
    await client.submit('default', { route: 'a/b' });
    expect(api.log()[1]).toBe(request);
  });

  it('does not submit to a target whose path lacks a value', async () => {
    const { client } = await withForm({ method: 'DELETE', target: '/trips/{route}', properties: [{ name: 'route' }] });
    await expect(client.submit('default')).rejects.toMatchObject({ code: 'missing_variable' });
  });

  it('reports every fault at once, and sends nothing', async () => {
    const { api, client } = await withForm({ method: 'PUT' });
    const { issues } = await failure(client.submit('default', { titel: 'A', isbn: '1' }));
    expect(issues.map(({ path, code }: any) => `${path} ${code}`)).toStrictEqual([
      'titel unknown_property',
      'title required',
      'isbn read_only',
    ]);
    await expect(client.submit('edit')).rejects.toThrow("has no form 'edit'. Known forms: default.");
    expect(api.log()).toStrictEqual(['GET /', 'GET /']);
  });
});

describe.skipIf(!process.env.HAL_CORPUS)('the forms of Spring HATEOAS (skipped unless HAL_CORPUS is set)', () => {
  const folder = join(process.env.HAL_CORPUS ?? '', 'json/spring-hateoas');

  it('finds every template and field', () => {
    const files = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
    const found = files.flatMap((text) => formsOf(parseHal(text)));
    const written = files.flatMap((text) => Object.entries<any>(JSON.parse(text)._templates ?? {}));
    expect(written.length).toBeGreaterThan(0);
    expect(found).toMatchObject(
      written.map(([name, form]) => ({ name, method: form.method.toUpperCase(), properties: form.properties })),
    );
  });

  it('submits one, to a replaced fetch', async () => {
    const text = readFileSync(join(folder, 'hal-forms-sample.json'), 'utf8');
    const sent: unknown[] = [];
    const fetch = async (url: string, init: RequestInit) => {
      sent.push([init.method, url, await new Response(init.body).text()]);
      return new Response(text);
    };
    await new HalClient('https://api.example', { fetch }).submit('partiallyUpdateEmployee', { role: 'cook' });
    expect(sent[1]).toStrictEqual(['PATCH', parseHal(text).href, '{"role":"cook"}']);
  });
});
