import { createHash } from 'node:crypto';
import { collection, define, HalSerializer, paginate, Resource } from 'represent-hal';
import { htmlPage, isCrossOrigin, respond, type RespondOptions } from 'represent-hal/http';
import { describe, expect, it } from 'vitest';

const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';
const hal = new HalSerializer();

function answer(value: unknown, options: RespondOptions = {}, accept = BROWSER, path = '/lamps/1') {
  const request = new Request(`http://127.0.0.1${path}`, { headers: { accept } });
  return respond(hal, request, value, { representations: [htmlPage({ title: 'Lamps' })], ...options });
}
const page = async (...args: Parameters<typeof answer>) => (await answer(...args)).text();
const hrefs = (html: string) => [...html.matchAll(/<a href="([^"]*)"/g)].map(([, href]) => href);

class Lamp {
  id = 1;
  watts = 40;
  cost = 'classified';
}
define(Lamp, {
  links: [{ rel: 'self', href: '/lamps/{id}' }],
  properties: { cost: { hide: true }, watts: { xml: { attribute: true } } },
});

describe('htmlPage', () => {
  it('answers only a browser, and only when it is on', async () => {
    const answers = await Promise.all([
      answer(new Lamp()),
      answer(new Lamp(), {}, '*/*'),
      answer(new Lamp(), { representations: [] }),
    ]);
    expect(answers.map(({ headers }) => headers.get('content-type'))).toStrictEqual([
      'text/html; charset=utf-8',
      'application/hal+json',
      'application/hal+json',
    ]);
  });

  it('gathers in one column the members that few rows of a wide table have', async () => {
    const rows = Array.from({ length: 50 }, (_, id) => ({ id, [`own${id}`]: `value ${id}` }));
    const html = await page(collection(rows));
    expect([...html.matchAll(/<th [^>]*>(\w+)/g)].map(([, name]) => name)).toStrictEqual(['id', 'other']);
    expect(html).toContain('<dt>own49</dt><dd><span class="text">value 49</span></dd>');
  });

  it('shows the state and both raw formats as they are served, and nothing hidden', async () => {
    const html = await page(new Lamp());
    const raw = [...html.matchAll(/<pre[^>]*>([^<]*)/g)].map(([, text = '']) =>
      text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&quot;', '"'),
    );
    expect(raw).toStrictEqual(
      (['json', 'xml'] as const).map((format) => hal.serialize(new Lamp(), { format, pretty: true })),
    );
    expect(html).toContain('<h1>Lamp 1</h1>');
    expect(html).toContain('<dt>watts</dt><dd>40</dd>');
    expect(html).not.toContain('classified');
  });

  it('allows its own script and style by hash, and nothing else', async () => {
    const response = await answer(new Lamp());
    const html = await response.text();
    const hash = (tag: string) =>
      createHash('sha256')
        .update(new RegExp(`<${tag}[^>]*>(.*)</${tag}>`, 's').exec(html)![1]!)
        .digest('base64');
    expect(response.headers.get('content-security-policy')?.split('; ')).toStrictEqual([
      "default-src 'none'",
      `script-src 'sha256-${hash('script')}'`,
      `style-src 'sha256-${hash('style')}'`,
      "connect-src 'self'",
      'img-src data:',
      "form-action 'none'",
      "base-uri 'none'",
      "frame-ancestors 'none'",
    ]);
  });

  it('keeps markup in names, values and links as text', async () => {
    const text = '"><marquee>';
    const item = () =>
      new Resource(`/${text}`, { name: text, [text]: [{ [text]: text }] }).addLink(text, text, { title: text });
    const html = await page(item().embed(text, [item()]).embed('one', item()), {}, BROWSER, `/${text}`);
    expect(html).not.toContain('<marquee');
    expect(html).toContain('<h1>&quot;&gt;&lt;marquee&gt;</h1>');
  });

  it('links only to http and https', async () => {
    const resource = new Resource(undefined, { site: 'https://lamp.example/', other: 'javascript:void(0)' });
    const targets = [
      'javascript:void(0)',
      ' JaVa\tScript:void(0)',
      'data:text/plain,x',
      'mailto:a@lamp.example',
      'http://lamp.example/a',
      '../b',
    ];
    targets.forEach((href, index) => resource.addLink(`r${index}`, href));
    resource
      .addLink('broken', '/{', { templated: true })
      .embed('rows', [new Resource('javascript:void(0)', { id: 1 })]);
    expect(hrefs(await page(resource, {}, BROWSER, '/'))).toStrictEqual([
      '/',
      'https://lamp.example/',
      'http://lamp.example/a',
      '../b',
    ]);
  });

  it('shows a collection as a table with its page links, under the base URL', async () => {
    const lamps = paginate([new Lamp()], { href: '/lamps', page: 1, limit: 1, total: 2 });
    const html = await page(lamps, { baseUrl: '/v2' }, BROWSER, '/lamps');
    expect(html).toContain('<tr><td><a href="/v2/lamps/1" class="row">1</a></td><td class="number">40</td></tr>');
    expect(html).toContain('Page 1 of 2 · 2 in all');
    expect([...html.matchAll(/<a href="\/v2\/lamps\?[^"]*" rel="(\w+)"/g)].map(([, rel]) => rel)).toStrictEqual([
      'first',
      'next',
      'last',
    ]);
    expect(hrefs(html).slice(0, 2)).toStrictEqual(['/v2/', '/v2/lamps']);
  });

  it('shows a source that can be read once in every part', async () => {
    async function* lamps() {
      yield new Lamp();
    }
    expect(await page(collection(lamps(), { href: '/lamps' }))).toMatch(/class="row">1<.*watts=&quot;40/s);
  });

  it('still shows a resource that XML cannot hold', async () => {
    expect(await page({ bell: '\u0007' })).toContain('cannot be written as XML');
  });

  it('shows a problem with its status', async () => {
    const response = await answer(undefined);
    expect([response.status, /<h1>(.*)<\/h1>/.exec(await response.text())?.[1]]).toStrictEqual([404, '404 Not Found']);
  });
});

it.each([
  [{}, false],
  [{ 'sec-fetch-site': 'same-origin', origin: 'https://public.example' }, false],
  [{ 'sec-fetch-site': 'same-site' }, true],
  [{ 'sec-fetch-site': 'cross-site' }, true],
  [{ origin: 'https://lamp.example' }, false],
  [{ origin: 'http://lamp.example:81' }, true],
  [{ origin: 'null' }, true],
])('isCrossOrigin of %j is %s', (headers, expected) => {
  expect(isCrossOrigin(new Request('http://lamp.example/', { method: 'POST', headers }))).toBe(expected);
});
