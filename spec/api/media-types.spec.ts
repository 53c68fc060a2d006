import { Validator } from '@seriousme/openapi-schema-validator';
import { GenericSerializer, HalSerializer } from 'represent-hal';
import { describe, expect, it } from 'vitest';
import { siren } from '../../docs/examples/siren.js';
import { ant, tagOf } from './answers.js';
import { Bike, clientOf, notes, useRental } from './rental.js';

const as = (type: string) => ({ accept: type, 'content-type': type });

describe("an API with a media type of the application's", () => {
  const rental = useRental('memory');
  const SIREN = 'application/vnd.siren+json';
  const serializer = new HalSerializer({ mediaTypes: [siren] });
  const send: ReturnType<typeof rental.api> = (...request) =>
    rental.api({ serializer, negotiate: ['extension', 'accept'] })(...request);

  it('writes and reads it, with relations and conditions', async () => {
    const read = await send('GET /bikes/1.siren');
    read.body.properties.rent = 2;
    const headers = { ...as(SIREN), 'if-match': tagOf(read) };
    const written = await send('PUT /bikes/1', read.body, headers);
    expect([written.body, (await send('PUT /bikes/1', read.body, headers)).status]).toStrictEqual([read.body, 412]);
    await send('PATCH /bikes/1', { links: [{ rel: ['dock'], href: '/docks/2' }] }, as(SIREN));
    expect((await send('GET /bikes/1')).body).toMatchObject({ rent: 2, _embedded: { dock: { id: 2 } } });
  });

  it('names it in Accept-Patch and OpenAPI, with no schema of HAL', async () => {
    expect((await send('OPTIONS /bikes/1')).headers.get('accept-patch')).toContain(SIREN);
    const { get, put } = (await send('GET /openapi.json')).body.paths['/bikes/{id}'];
    expect([get.responses[200].content[SIREN], put.requestBody.content[SIREN]]).toStrictEqual([{}, {}]);
  });

  it('lets a route have it alone, and refuses a format that does not exist', async () => {
    const routes = [{ crud: '/notes', formats: ['siren'] }];
    expect((await clientOf(notes({ routes }, { serializer }))('GET /notes/1')).headers.get('content-type')).toBe(SIREN);
    expect(() => notes({ routes })).toThrow("has the format 'siren', which does not exist. Known formats: json, xml.");
  });

  it('takes application/vnd.hal+json for HAL', async () => {
    const { body } = await send('PATCH /bikes/1', { rent: 2 }, as('application/vnd.hal+json'));
    expect(body).toStrictEqual({ ...ant, rent: 2 });
  });

  it('offers representations, with tags that a write can name', async () => {
    const csv = { mediaType: 'text/csv', render: ({ value }: any) => ({ body: `${value.id},${value.name}` }) };
    const send = rental.api({ representations: [csv] });
    const read = await send('GET /bikes/1', undefined, { accept: 'text/csv' });
    const { status } = await send('PATCH /bikes/1', { rent: 1 }, { 'if-match': tagOf(read) });
    expect([read.text, status]).toStrictEqual(['1,Ant', 200]);
  });
});

describe('an API with plain JSON and XML', () => {
  const rental = useRental('memory');
  const send: ReturnType<typeof rental.api> = (...request) => rental.api({ generic: true })(...request);
  const stored = async () => (await rental.store.find(Bike, 1, { load: { dock: {}, badges: {} } }))!.object;

  it.each(['json', 'xml'])('writes %s as GenericSerializer does, and reads it back', async (format) => {
    const headers = as(`application/${format}`);
    const { text } = await send('GET /bikes/1', undefined, headers);
    expect(text).toBe(new GenericSerializer({ format }).serialize(await stored()));
    const changed = text.replace('Go Ant', 'Run');
    expect((await send('PUT /bikes/1', changed, headers)).text).toBe(changed);
    expect(await stored()).toMatchObject({ motto: 'Run', lockCode: '1234', dock: { id: 1 } });
  });

  it('creates with a relation and Location', async () => {
    const { body, headers } = await send('POST /bikes', { name: 'Elk', dock: { id: 2 } }, as('application/json'));
    expect([headers.get('location'), body.dock, body._links]).toStrictEqual([
      '/bikes/5',
      { id: 2, name: 'Park', operator: 'south' },
      undefined,
    ]);
  });

  it('keeps HAL for its own types, the root and forms', async () => {
    expect((await send('GET /bikes/1')).body).toStrictEqual(ant);
    expect((await send('GET /', undefined, { accept: 'application/json' })).body._links.bikes).toBeDefined();
    const { body } = await send('GET /bikes/1', undefined, { accept: 'application/prs.hal-forms+json' });
    expect(body._templates.default.contentType).toBe('application/hal+json');
  });

  it('describes it in OpenAPI', async () => {
    const { body } = await send('GET /openapi.json');
    const { content } = body.paths['/bikes'].get.responses[200];
    const { properties } = content['application/json'].schema;
    const bike = body.components.schemas[properties.bikes.items.$ref.split('/').at(-1)];
    expect(Object.keys(bike.properties).sort()).toStrictEqual(['badges', 'dock', 'id', 'motto', 'name', 'rent']);
    expect(content['application/xml'].schema).toMatchObject({
      xml: { name: 'result' },
      properties: { bikes: { xml: { wrapped: true }, items: { xml: { name: 'entry' } } } },
    });
    expect(await new Validator().validate(body)).toStrictEqual({ valid: true });
  });
});
