import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { HalSerializer, listOf } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { jsonSchema, withForms } from 'represent-hal/describe';
import { readBody } from 'represent-hal/http';
import { shapeFrom } from 'represent-hal/schema';
import { memoryStore } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { book, libraries } from './libraries.js';

const hal = new HalSerializer();

const request = (method, path, body, type = 'application/json') =>
  new Request(`http://localhost${path}`, {
    method,
    headers: { 'content-type': type },
    body: typeof body === 'object' ? JSON.stringify(body) : body,
  });

function serve(classes, tables) {
  const store = memoryStore(tables);
  const api = createApi({ classes, store });
  const send = async (...args) => {
    const response = await api(request(...args));
    return { status: response.status, body: await response.json() };
  };
  return { store, send };
}

describe.each(libraries)('a shape from %s', (_, schemas) => {
  const Book = shapeFrom(schemas.book, {
    name: 'Book',
    routes: [{ crud: '/books', filters: ['inPrint'], sort: ['pages'] }],
    properties: { id: { readOnly: true } },
    forms: [{ name: 'replace', method: 'PUT' }],
  });
  const row = () => ({ ...book(), serial: 5n, note: 'n', cost: 9, shelf: { rowNumber: 3, side: 'right', code: 'x' } });
  const stored = () => serve([Book], [{ type: Book, rows: [row()] }]);
  const input = () => ({ ...row(), serial: 5, id: undefined, pages: undefined, note: undefined });

  it('is read by readBody', async () => {
    const xml = hal.serialize(book(), { type: Book, format: 'xml' });
    const read = await readBody(hal, request('POST', '/', xml, 'application/hal+xml'), Book);
    expect({ ...read, id: 7 }).toStrictEqual(book());
    await expect(readBody(hal, request('POST', '/', {}), Book)).rejects.toMatchObject({ status: 422 });
  });

  it('is created with its defaults, and nothing that the schema does not name', async () => {
    const { send, store } = stored();
    const { status, body } = await send('POST', '/books', { ...input(), title: ' Reefs ' });
    expect([status, body.id, body.title, body.pages]).toStrictEqual([201, 8, 'Reefs', 100]);
    expect((await store.find(Book, 8)).object).toEqual({ ...book(), id: 8, title: 'Reefs', pages: 100, serial: 5n });
    expect((await send('GET', '/books?inPrint=false&sort=pages')).body.total).toBe(2);
  });

  it('gets no default from PATCH, and its defaults from PUT, and keeps unnamed columns through both', async () => {
    const { send, store } = stored();
    expect((await send('PATCH', '/books/7', { title: ' Reefs ', shelf: { rowNumber: 4 } })).status).toBe(200);
    expect((await store.find(Book, 7)).object).toEqual({
      ...row(),
      title: 'Reefs',
      shelf: { ...row().shelf, rowNumber: 4 },
    });
    expect((await send('PUT', '/books/7', { ...input(), shelf: { rowNumber: 1 } })).status).toBe(200);
    const replaced = { ...row(), pages: 100, note: null, shelf: { rowNumber: 1, side: 'left', code: 'x' } };
    expect((await store.find(Book, 7)).object).toEqual(replaced);
    expect((await send('PUT', '/books/7', (await send('GET', '/books/7')).body)).status).toBe(200);
    expect((await store.find(Book, 7)).object).toEqual(replaced);
  });

  it("answers 422 with the schema's issues, and changes nothing", async () => {
    const { send, store } = stored();
    const patch = await send('PATCH', '/books/7', { title: 'Reefs', shelf: { rowNumber: 10 } });
    const put = await send('PUT', '/books/7', { ...input(), title: undefined });
    expect([patch.status, put.status]).toStrictEqual([422, 422]);
    expect(JSON.stringify(patch.body)).toContain('shelf.rowNumber');
    expect((await store.find(Book, 7)).object).toEqual(row());
  });

  it('is described as the schema has it', async () => {
    const schemaOf = (direction) => jsonSchema(hal, Book, { direction });
    const accepts = (direction, value) =>
      addFormats(new Ajv({ strict: false })).validate(schemaOf(direction), JSON.parse(JSON.stringify(value)));
    const { properties, required } = schemaOf('input');
    expect(required.toSorted()).toEqual([
      'cover',
      'inPrint',
      'reviews',
      'serial',
      'shelf',
      'soldAt',
      'state',
      'tags',
      'title',
    ]);
    expect(properties.pages).toStrictEqual({ type: 'integer', minimum: 1, default: 100 });
    expect(properties.soldAt).toStrictEqual({ type: ['string', 'null'], format: 'date-time' });
    expect(accepts('output', (await stored().send('GET', '/books/7')).body)).toBe(true);
    expect(accepts('input', input())).toBe(true);
    const wrong = [
      { note: null },
      { tags: [null] },
      { cover: { kind: 'hard' } },
      { cover: { kind: 'cloth' } },
      { shelf: { rowNumber: 10 } },
    ];
    expect(wrong.filter((change) => accepts('input', { ...input(), ...change }))).toStrictEqual([]);
    expect(schemaOf('patch').properties.pages).not.toHaveProperty('default');
  });

  it('gives a valid OpenAPI document and a form', async () => {
    const document = (await stored().send('GET', '/openapi.json')).body;
    expect(await new Validator().validate(document)).toStrictEqual({ valid: true });
    const { _templates } = (await withForms(hal, row(), { type: Book })).state;
    const fields = Object.fromEntries(Object.values(_templates)[0].properties.map((field) => [field.name, field]));
    expect(fields.pages).toMatchObject({ type: 'number', min: 1, value: 320 });
    expect(fields.state).toMatchObject({
      required: true,
      options: { inline: [{ value: 'draft' }, { value: 'sold' }] },
    });
    expect(Object.keys(fields)).not.toContain('cost');
  });

  it('serves a union', async () => {
    const Shape = shapeFrom(schemas.shape, { name: 'Shape', routes: [{ crud: '/shapes' }] });
    const { send } = serve([Shape], [Shape]);
    const created = await send('POST', '/shapes', { kind: 'tile', side: 2 });
    expect(created.body).toStrictEqual({ kind: 'tile', id: 1, side: 2, _links: { self: { href: '/shapes/1' } } });
    expect((await send('PATCH', '/shapes/1', { side: 3 })).body.side).toBe(3);
    expect((await send('GET', '/shapes')).body._embedded.shapes).toMatchObject([{ kind: 'tile', side: 3 }]);
  });
});

it('relates the rows of two shapes', async () => {
  const Tag = z.object({ id: z.uuid().or(z.int()), label: z.string().transform((label) => `#${label}`) });
  const Tags = shapeFrom(Tag, { name: 'Tag', routes: [{ crud: '/tags' }] });
  const Post = shapeFrom(
    z.object({ id: z.int(), text: z.string(), main: Tag, others: z.array(Tag).max(1).default([]) }),
    {
      name: 'Post',
      routes: [{ crud: '/posts' }],
      properties: { main: { embedded: true, type: () => Tags }, others: { embedded: true, type: listOf(() => Tags) } },
    },
  );
  const { send } = serve(
    [Post, Tags],
    [
      Post,
      {
        type: Tags,
        rows: [
          { id: 1, label: '#a' },
          { id: 2, label: '#b' },
        ],
      },
    ],
  );
  const created = await send('POST', '/posts', { text: 'x', main: '/tags/1' });
  expect(created).toMatchObject({ status: 201, body: { _embedded: { main: { label: '#a' }, others: [] } } });
  const patched = await send('PATCH', '/posts/1', { others: ['/tags/2'] });
  expect(patched.body._embedded).toMatchObject({ main: { label: '#a' }, others: [{ label: '#b' }] });
  expect((await send('PATCH', '/posts/1', { others: [1, 2] })).status).toBe(422);
  expect((await send('POST', '/posts', { text: 'x' })).status).toBe(422);
});

it("describes no pattern that would lose the flags of Zod's", () => {
  const type = shapeFrom(z.object({ code: z.string().regex(/^[a-f]+$/i), exact: z.string().regex(/^a/) }));
  expect(jsonSchema(hal, type, { direction: 'input' }).properties).toStrictEqual({
    code: { type: 'string' },
    exact: { type: 'string', pattern: '^a' },
  });
});
