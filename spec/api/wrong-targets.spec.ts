import { define, type Definition } from 'represent-hal';
import { createApi, type ApiOptions } from 'represent-hal/api';
import { memoryStore } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { clientOf } from './rental.js';

const purge = { name: 'purge', pattern: '/plots', collection: true, methods: ['DELETE'] } as const;

function plots(definition: Definition<any>, options: Partial<ApiOptions<undefined>> = {}, rows = [{ slug: 'north' }]) {
  class Plot {
    slug = '';
    crop = '';
  }
  define(Plot, definition);
  const store = memoryStore([{ type: Plot, rows }]);
  const api = createApi({ classes: [Plot], store, ...options });
  const slugs = async () => (await store.list(Plot)).rows.map(({ object }) => object.slug);
  return { api, send: clientOf(api), slugs };
}

const issuesOf = ({ status, body }: any) => [status, body.issues?.map(({ path, code }: any) => `${path} ${code}`)];

describe('a value of which no link leads back to its row', () => {
  const search = { name: 'search', pattern: '/plots/search', collection: true };
  const definition = { id: 'slug', routes: [{ crud: '/plots', match: { slug: '[^!]*' } }, purge, search] };

  it.each(['', '.', '..', 'search', 'a!', 'north.json', '\ud800', 'x'.repeat(9000)])('is refused: %#', async (slug) => {
    const { send, slugs } = plots(definition, { negotiate: ['extension', 'accept'] });
    expect(issuesOf(await send('POST /plots', { slug }))).toStrictEqual([422, ['slug invalid_id']]);
    expect(await slugs()).toStrictEqual(['north']);
  });

  it.each(['...', '%2e', 'a/b', '../x', ' ', 'a?b#c', 'ü', 'a\\b', 'a.json'])('is not %j', async (slug) => {
    const { send } = plots(definition);
    const { headers } = await send('POST /plots', { slug });
    expect((await send(`GET ${headers.get('location')}`)).body.slug).toBe(slug);
  });

  it.each(['a/../b', 'a/', './a'])('is refused for the rest of a path: %j', async (slug) => {
    const routes = [
      { ...purge, methods: ['POST'] as const },
      { name: 'plot', pattern: '/plots/:slug+' },
    ];
    expect(issuesOf(await plots({ id: 'slug', routes }).send('POST /plots', { slug }))[0]).toBe(422);
  });

  it('is refused in a change to a property that the link is made of', async () => {
    const routes = [{ name: 'plot', pattern: '/plots/:slug', methods: ['GET', 'PATCH'] as const }];
    const { send, slugs } = plots({ routes });
    expect(issuesOf(await send('PATCH /plots/north', { slug: '..' }))).toStrictEqual([422, ['slug invalid_id']]);
    expect(await slugs()).toStrictEqual(['north']);
  });

  it('gives a row that was stored by other means no form', async () => {
    const { send } = plots(definition, {}, [{ slug: '.' }, { slug: 'north' }]);
    const { body } = await send('GET /plots', undefined, { accept: 'application/prs.hal-forms+json' });
    const targets = body._embedded.plots.map((plot: any) => plot._templates?.delete.target);
    expect(targets).toStrictEqual([undefined, '/plots/north']);
  });
});

describe('a path that lacks its last variable', () => {
  const definition = { id: 'slug', routes: [{ crud: '/plots' }, purge] };

  it.each(['/plots/', '/plots/.', '/plots/%2e', '/plots//'])('does not empty the collection: %s', async (path) => {
    const { send, slugs } = plots(definition);
    expect([(await send(`DELETE ${path}`)).status, await slugs()]).toStrictEqual([404, ['north']]);
  });

  it('is refused by dispatch', async () => {
    const { api, slugs } = plots(definition);
    const request = new Request('http://api.test/plots', { method: 'DELETE' });
    expect((await api.dispatch('plot', request, { slug: '' })).status).toBe(404);
    await expect(api.dispatch('plot', request, { slug: null as never })).rejects.toThrow("needs the parameter 'slug'");
    expect(await slugs()).toStrictEqual(['north']);
  });

  it('leaves other paths that end in a slash as they are', async () => {
    const { send } = plots(definition);
    const answers = [send('GET /plots/'), send('POST /plots/', { slug: 'south' }), send('DELETE /plots/north/')];
    expect((await Promise.all(answers)).map(({ status }) => status)).toStrictEqual([200, 201, 204]);
  });
});

describe('a field that starts as a single value and declares no type', () => {
  it.each([[['m', 'n']], [{ k: 2 }]])('takes %j, as any property without a type does', async (crop) => {
    const { send } = plots({ id: 'slug', routes: [{ crud: '/plots' }] });
    for (const line of ['PATCH /plots/north', 'POST /plots']) {
      const slug = line.startsWith('POST') ? 'south' : 'north';
      await send(line, { slug, crop });
      expect((await send(`GET /plots/${slug}`)).body.crop).toStrictEqual(crop);
    }
  });
});
