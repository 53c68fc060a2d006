import { DefinitionError, HalSerializer, define, type Definition } from 'represent-hal';
import { Crud, Route, createApi, type RouteDefinition } from 'represent-hal/api';
import { parseDefinitions } from 'represent-hal/config';
import { memoryStore } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { clientOf, notes } from './rental.js';

const crud: Definition = { routes: [{ crud: '/notes', filters: ['slug'], sort: ['text'] }] };

function mistakesOf(start: () => unknown): readonly string[] {
  try {
    start();
  } catch (error) {
    if (error instanceof DefinitionError) return error.mistakes;
    throw error;
  }
  return [];
}

describe('declaring routes', () => {
  it('works by decorator, and names the routes for the serializer', async () => {
    @Crud('/lamps')
    @Route('byColour', '/colours/:colour', { collection: true })
    class Lamp {
      id = 0;
      colour = 'red';
    }
    const api = createApi({ classes: [Lamp], store: memoryStore([{ type: Lamp, rows: [{}] }]) });
    const lamp = { id: 1, colour: 'red', _links: { self: { href: '/lamps/1' } } };
    expect((await clientOf(api)('GET /colours/red')).body._embedded).toStrictEqual({ byColour: [lamp] });
    expect([api.serializer.url('lamps'), api.serializer.url('lamp', { id: 4 })]).toStrictEqual(['/lamps', '/lamps/4']);
  });

  it('works in a file', async () => {
    class Lamp {
      id = 0;
      colour = 'red';
    }
    parseDefinitions('Lamp:\n  routes: [{ crud: /lamps, expose: [colour], match: { id: "[0-9]" } }]', {
      classes: { Lamp },
    });
    const send = clientOf(createApi({ classes: [Lamp], store: memoryStore([{ type: Lamp, rows: [{}] }]) }));
    expect((await send('GET /lamps/1')).body).toStrictEqual({ colour: 'red', _links: { self: { href: '/lamps/1' } } });
  });

  it('lets one class link to the route of another', async () => {
    const Shelf = define(
      class Shelf {
        id = 0;
      },
      { routes: [{ crud: '/shelves' }], links: [{ rel: 'jars', route: 'jars' }] },
    );
    const Jar = define(
      class Jar {
        id = 0;
      },
      { routes: [{ crud: '/jars' }] },
    );
    const api = createApi({ classes: [Shelf, Jar], store: memoryStore([{ type: Shelf, rows: [{}] }, Jar]) });
    expect((await clientOf(api)('GET /shelves/1')).body._links.jars).toStrictEqual({ href: '/jars' });
  });

  it.each([
    ['/parts/:slug', 1, '/parts/X%2F9'],
    ['/files/:slug+', 2, '/files/a/b%3Fc/d'],
    ['/v:id.txt', 3, '/v3.txt'],
  ])('routes the self link of %s back to its row', async (pattern, id, href) => {
    const send = clientOf(notes({ routes: [{ name: 'note', pattern }] }));
    expect((await send(`GET ${href}`)).body).toMatchObject({ id, _links: { self: { href } } });
  });

  it('prefers text to a parameter, and tells parameters apart by their expressions', async () => {
    const routes: RouteDefinition[] = [
      { name: 'byId', pattern: '/notes/:id', match: { id: /\d+/ } },
      { name: 'bySlug', pattern: '/notes/:key', params: { key: 'slug' }, match: { key: '[a-z]+' } },
      { name: 'all', pattern: '/notes/all', collection: true },
    ];
    const send = clientOf(notes({ routes }));
    const answers = await Promise.all(['2', 'plain', 'all', '2x'].map((last) => send(`GET /notes/${last}`)));
    expect(answers.map(({ body }) => body.text ?? body.total ?? body.status)).toStrictEqual(['two', 'three', 3, 404]);
  });

  it('names both routes of a clash at start-up', () => {
    const routes: RouteDefinition[] = [
      { crud: '/notes' },
      { name: 'bySlug', pattern: '/notes/:slug' },
      { name: 'note', pattern: '/n/:id' },
    ];
    expect(mistakesOf(() => notes({ routes }))).toStrictEqual([
      "Routes 'note' (/notes/:id) of Note and 'bySlug' (/notes/:slug) of Note both answer GET for the same path.",
      "Routes 'note' (/notes/:id) of Note and 'note' (/n/:id) of Note have the same name.",
    ]);
  });

  it('names both routes when only a request shows the clash', async () => {
    const errors: unknown[] = [];
    const routes: RouteDefinition[] = [
      { name: 'a', pattern: '/n/:id', match: { id: '\\d+' } },
      { name: 'b', pattern: '/n/:slug', match: { slug: '\\w+' } },
    ];
    const send = clientOf(notes({ routes }, { onError: (error) => errors.push(String(error)) }));
    expect([(await send('GET /n/plain')).status, (await send('GET /n/1')).status]).toStrictEqual([200, 500]);
    expect(errors).toStrictEqual([
      "DefinitionError: Routes 'a' (/n/:id) of Note and 'b' (/n/:slug) of Note both answer GET for the same path.",
    ]);
  });

  it('reports all mistakes in the routes at once', () => {
    const definition: Definition = {
      properties: { slug: { hide: true } },
      routes: [
        {
          name: 'n',
          pattern: '/n/:owner',
          collection: true,
          methods: ['PUT'],
          filters: ['slug', 'txt'],
          sort: ['slug'],
          handler: 'take',
        },
      ],
    };
    const route = "Route 'n' (/n/:owner) of Note";
    expect(mistakesOf(() => notes(definition, { actions: { m: {}, n: { GET: () => 1 } } }))).toStrictEqual([
      `${route} has the parameter 'owner', which is no property. Name one in 'params'.`,
      `${route} needs a custom action for PUT, which has no default on a collection.`,
      `${route} names the handler 'take', which is no method of the class.`,
      `${route} cannot filter on 'slug', which is hidden.`,
      `${route} cannot filter on 'txt', which is no name on the wire. Known names: id, text.`,
      `${route} cannot sort by 'slug', which is hidden.`,
      "There are actions for route 'm', which does not exist. Known routes: n.",
      `${route} has an action for GET, which is not among its methods.`,
    ]);
  });

  it.each([
    [{ name: 'n', pattern: 'n' }, "routes[0].pattern must start with '/'"],
    [{ name: 'n', pattern: '/:a+/b' }, "may have ':name+' only as its whole last segment"],
    [{ name: 'n', pattern: '/:id(\\d+)' }, "regular expressions go in 'match'"],
    [{ pattern: '/n' }, "routes[0] needs 'name'"],
    [{ crud: '/n', match: { id: '(' } }, 'routes[0].match.id must be a regular expression'],
    [{ crud: '/n', verbs: [] }, 'routes[0].verbs is an unknown key'],
    [{ crud: 7 }, 'routes[0].crud must be a path'],
    [{ crud: '/n', match: { slug: 'a' } }, "has 'slug' in 'match', which is not among its parameters"],
    [{ name: 'n', pattern: '/openapi.json' }, 'has the path of the OpenAPI document'],
  ])('refuses %j', (route, words) => {
    expect(mistakesOf(() => notes({ routes: [route as never] })).join()).toContain(words);
  });

  it('refuses to sort by what no store has', () => {
    const definition = { properties: { size: { getter: () => 1 } }, routes: [{ crud: '/notes', sort: ['size'] }] };
    expect(() => notes(definition)).toThrow("cannot sort by 'size', which is computed and not stored");
  });

  it('refuses an option that it does not know', () => {
    expect(() => notes(crud, { authorise: () => false } as never)).toThrow(
      'Option authorise of createApi is an unknown key',
    );
  });

  it('dispatches by name', async () => {
    const api = notes(crud);
    const request = new Request('http://api.test/elsewhere?limit=2');
    expect(await (await api.dispatch('note', request, { id: 2 })).json()).toMatchObject({ text: 'two' });
    expect((await (await api.dispatch('notes', request)).json())._links.next.href).toMatch(/^\/notes\?/);
    await expect(api.dispatch('nots', request)).rejects.toThrow("There is no route 'nots'. Known routes: notes, note.");
    await expect(api.dispatch('note', request)).rejects.toThrow("Route 'note' needs the parameter 'id'.");
  });
});

describe('HTTP', () => {
  it('lists the collections at the root', async () => {
    const send = clientOf(notes(crud, { title: 'Notes', baseUrl: 'https://shop.example/v2' }));
    expect((await send('GET /')).body).toStrictEqual({
      title: 'Notes',
      _links: {
        self: { href: 'https://shop.example/v2/' },
        notes: { href: 'https://shop.example/v2/notes{?slug*,sort,page,limit}', templated: true },
        'service-desc': { href: 'https://shop.example/v2/openapi.json', type: 'application/vnd.oai.openapi+json' },
      },
    });
  });

  it('lists no collection that the caller may not read, and hides which rows exist', async () => {
    const send = clientOf(notes(crud, { authorize: () => false, openapi: false }));
    expect((await send('GET /')).body).toStrictEqual({ _links: { self: { href: '/' } } });
    const answers = await Promise.all(
      ['/notes', '/notes/1', '/notes/9', '/openapi.json'].map((path) => send(`GET ${path}`)),
    );
    expect(answers.map(({ status }) => status)).toStrictEqual([403, 403, 403, 404]);
  });

  it.each([
    ['OPTIONS /notes', 204, 'GET, HEAD, POST, OPTIONS'],
    ['OPTIONS /notes/1', 204, 'GET, HEAD, PUT, PATCH, DELETE, OPTIONS'],
    ['POST /notes/1', 405, 'GET, HEAD, PUT, PATCH, DELETE, OPTIONS'],
    ['DELETE /', 405, 'GET, HEAD, OPTIONS'],
    ['GET /nothing', 404, null],
    ['GET /notes/%zz', 400, null],
    ['GET /notes?page=0', 400, null],
    ['GET /notes?id=x', 400, null],
    ['GET /notes?slug.near=x', 400, null],
    ['GET /notes?count=perhaps', 400, null],
    ['GET /notes/', 200, null],
  ])('answers %s with %i', async (line, status, allow) => {
    const answer = await clientOf(notes(crud))(line);
    expect([answer.status, answer.headers.get('allow')]).toStrictEqual([status, allow]);
  });

  it('answers HEAD with the headers of GET', async () => {
    const send = clientOf(notes(crud));
    const [get, head] = [await send('GET /notes/1'), await send('HEAD /notes/1')];
    expect([head.text, [...head.headers]]).toStrictEqual(['', [...get.headers]]);
  });

  it('reads and writes only the formats of the route', async () => {
    const send = clientOf(notes({ routes: [{ crud: '/notes', formats: ['xml'] }] }));
    expect((await send('GET /notes/1')).headers.get('content-type')).toBe('application/hal+xml');
    expect((await send('GET /notes/1', undefined, { accept: 'application/json' })).status).toBe(406);
    expect((await send('POST /notes', {})).status).toBe(415);
  });

  it('takes the format from an extension where asked to', async () => {
    const send = clientOf(notes(crud, { negotiate: ['extension', 'accept'] }));
    expect((await send('GET /notes/1.xml')).headers.get('content-type')).toBe('application/hal+xml');
    expect((await send('GET /openapi.json')).body.openapi).toBe('3.1.0');
  });

  it('uses the view of the route, the names of the serializer, and the selection of the caller', async () => {
    const definition: Definition = {
      properties: { slug: { views: ['full'] } },
      routes: [
        { crud: '/notes' },
        { name: 'full', pattern: '/full', collection: true, view: 'full', filters: ['SLUG'] },
      ],
    };
    const send = clientOf(notes(definition, { serializer: new HalSerializer({ naming: (key) => key.toUpperCase() }) }));
    const _links = { self: { href: '/notes/3' } };
    expect((await send('GET /notes/3?fields=SLUG,TEXT')).body).toStrictEqual({ TEXT: 'three', _links });
    expect((await send('GET /full?SLUG=plain&fields=SLUG')).body._embedded.full).toStrictEqual([
      { SLUG: 'plain', _links },
    ]);
  });

  it.each([async () => ({ slug: 'plain' }), () => null, () => false])(
    'shows no row when the scope is %s',
    async (scope) => {
      const api = notes(crud, { scope: scope as never, onError: () => undefined });
      expect((await clientOf(api)('GET /notes')).status).toBe(500);
    },
  );

  it('says nothing of a failure of the store', async () => {
    const errors: unknown[] = [];
    const failure = new Error('SELECT secret FROM notes');
    const store = { ...memoryStore([]), knows: () => true, relations: () => [], find: () => Promise.reject(failure) };
    const { body } = await clientOf(notes(crud, { store, onError: (error) => errors.push(error) }))('GET /notes/1');
    expect(body).toStrictEqual({
      type: 'about:blank',
      title: 'Internal Server Error',
      status: 500,
      code: 'internal_server_error',
    });
    expect(errors).toStrictEqual([failure]);
  });
});

it('serves crud for a class that is named like its collection', async () => {
  class News {
    id = 1;
  }
  define(News, { routes: [{ crud: '/news' }] });
  const api = createApi({ classes: [News], store: memoryStore([{ type: News, rows: [new News()] }]) });
  const page = await (await api(new Request('http://shop.test/news'))).json();
  expect(Object.values(page._embedded).flat()).toStrictEqual([{ id: 1, _links: { self: { href: '/news/1' } } }]);
  expect((await api(new Request('http://shop.test/news/1'))).status).toBe(200);
});
