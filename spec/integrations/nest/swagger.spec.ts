import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { startClub, TARGETS } from './compiled.js';

const HAL = 'application/hal+json';
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

describe.each(TARGETS)('the Swagger document of an application compiled to %s', (target) => {
  async function club() {
    const app = await startClub(target);
    const make = () => JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build())));
    const document = make();
    return { app, make, document, paths: document.paths, schemas: document.components.schemas };
  }

  it('is valid, the same each time, and names no hidden field', async () => {
    const { document, make } = await club();
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
    expect(make()).toEqual(document);
    expect(JSON.stringify(document)).not.toMatch(/"pin"|combination/);
  });

  it('shows the properties, links and embeds that are sent, with what Swagger was told of them', async () => {
    const { paths, schemas } = await club();
    const { description, content } = paths['/members/one'].get.responses[200];
    expect([description, content[HAL], content['application/hal+xml']]).toEqual([
      'The member.',
      { schema: ref('MemberHal') },
      {},
    ]);
    expect(schemas.MemberHal).toEqual({
      title: 'Member',
      type: 'object',
      properties: {
        id: { type: 'number' },
        full_name: { type: 'string', description: 'As on the card.', example: 'Kim' },
        tier: { type: 'string', enum: ['junior', 'senior'] },
        left: { type: 'string', format: 'date-time', nullable: true },
        sports: { type: 'array', items: expect.objectContaining({ type: 'string' }) },
        spare: ref('LockerHal'),
        _links: expect.objectContaining({ properties: { self: ref('HalLink') } }),
        _embedded: { type: 'object', properties: { lockers: { type: 'array', items: ref('LockerHal') } } },
      },
      required: expect.toSatisfy((names) => names.toSorted().join() === 'full_name,id,sports,tier'),
    });
    expect(Object.keys(schemas.Member_staffHal.properties)).toContain('arrears');
  });

  it('keeps a type that was spelled out, and leaves out a getter that is not sent', async () => {
    const { app, schemas } = await club();
    // Swagger 7 does not keep the type inside a list of lists.
    const score = process.env.WORKSPACE === 'oldest' ? {} : { type: 'number' };
    expect(schemas.ResultHal.properties).toEqual({
      place: { type: 'integer' },
      sets: { type: 'array', items: { type: 'array', items: score } },
      court: { anyOf: [{ type: 'string' }, { type: 'number' }] },
      aces: { type: 'object', additionalProperties: { type: 'number', minimum: 0 } },
      signed: { type: 'object', properties: { by: { type: 'string', nullable: true }, for: {} } },
    });
    const sent = await (await fetch(`${await app.getUrl()}/members/result`)).json();
    expect(schemas.ResultHal.required).toEqual(Object.keys(sent));
  });

  it.each([
    ['/members', 200, HAL],
    ['/members/one', 200, HAL],
    ['/members/staff', 200, HAL],
    ['/members/wrapped', 200, 'application/json'],
    ['/members?page=0', 'default', 'application/problem+json'],
  ])('describes what GET %s really answers', async (url, status, type) => {
    const { app, document, paths } = await club();
    const { schema } = paths[url.split('?')[0]].get.responses[status].content[type];
    const fits = new Ajv({ strict: false, validateFormats: false }).compile({
      ...schema,
      components: document.components,
    });
    const body = await (await fetch((await app.getUrl()) + url)).text();
    expect([fits(JSON.parse(body)), fits.errors]).toEqual([true, null]);
    expect(fits(JSON.parse(body.replace('"Kim"', '5').replace('400', '"400"')))).toBe(false);
  });

  it('shows the body, the paging parameters, the problems and an empty answer', async () => {
    const { paths, schemas } = await club();
    const { get, post, patch, delete: remove } = paths['/members'];
    expect(post.requestBody).toEqual({
      required: true,
      content: {
        [HAL]: { schema: ref('ApplicationInputHal') },
        'application/json': { schema: ref('ApplicationInputHal') },
      },
    });
    expect(schemas.ApplicationInputHal).toMatchObject({
      properties: { email: { format: 'email' }, age: { minimum: 8 }, phones: { items: ref('PhoneInputHal') } },
      required: ['email'],
    });
    expect(patch.requestBody.content[HAL].schema).toEqual(ref('AmendmentInputHal'));
    expect(schemas.AmendmentInputHal.required).toBeUndefined();
    expect(get.parameters.map(({ name, schema }) => [name, schema.maximum])).toEqual([
      ['page', undefined],
      ['offset', undefined],
      ['limit', 50],
    ]);
    expect(paths['/members/one'].get.responses[404].content).toEqual({
      'application/problem+json': { schema: ref('HalProblem') },
    });
    expect(Object.keys(remove.responses)).toContain('204');
  });

  it('leaves a route with no @Hal as it is', async () => {
    const { paths, schemas } = await club();
    expect(paths['/plain'].post.responses).toEqual({
      201: { description: '', content: { 'application/json': { schema: ref('Phone') } } },
    });
    expect(schemas.Phone).toEqual({ type: 'object', properties: { digits: { type: 'string' } }, required: ['digits'] });
  });
});
