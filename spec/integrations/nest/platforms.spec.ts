import 'reflect-metadata';
import { Body, Controller, ForbiddenException, Get, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { readFileSync } from 'node:fs';
import { HalBody, HalModule, type HalOptions } from 'represent-hal/nest';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { serializer, Tree, treeJson } from '../../http/orchard.js';
import { nestApp } from '../conformance/nest-app.js';
import type { Route } from '../conformance/routes.js';
import { conformance } from '../conformance/suite.js';
import { importCompiled } from './compiled.js';

describe.each([
  ['Express', () => new ExpressAdapter()],
  ['Fastify', () => new FastifyAdapter()],
])('Nest on %s', (_, adapter) => {
  conformance('conformance', async () => (await nestApp(adapter())).getHttpServer());

  async function call(route: Route, options: HalOptions, init?: RequestInit) {
    const app = await nestApp(adapter(), undefined, [route], options);
    onTestFinished(() => app.close());
    return (await fetch((await app.getUrl()) + route.path, init)).json();
  }
  const refuse: Route = {
    method: 'get',
    path: '/x',
    handle: () => Promise.reject(new ForbiddenException('Not yours.')),
  };

  it("answers Nest's own exceptions with problems, unless told not to", async () => {
    const problem = { type: 'about:blank', title: 'Forbidden', status: 403, detail: 'Not yours.', code: 'forbidden' };
    expect(await call(refuse, {})).toEqual(problem);
    expect(await call(refuse, { problems: false })).toEqual({
      message: 'Not yours.',
      error: 'Forbidden',
      statusCode: 403,
    });
  });

  it('reads a body in the view of its route', async () => {
    const route: Route = { method: 'post', path: '/x', options: { view: 'staff' }, handle: ({ body }) => body };
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"worth":5}' };
    expect(await call(route, {}, init)).toEqual({ ...treeJson(), worth: 5 });
  });

  it("gives Nest's own @Body a HAL body, and refuses one that needs a class", async () => {
    class Trees {
      plain(body: unknown) {
        return { body };
      }
      search(body: unknown) {
        return { body };
      }
      both(_body: unknown, tree: Tree) {
        return { age: tree.age };
      }
    }
    for (const name of ['plain', 'both', 'search']) {
      Body()(Trees.prototype, name, 0);
      (name === 'search' ? Get : Post)(name)(
        Trees.prototype,
        name,
        Object.getOwnPropertyDescriptor(Trees.prototype, name)!,
      );
    }
    HalBody(Tree)(Trees.prototype, 'both', 1);
    Controller()(Trees);
    class Root {}
    Module({ imports: [HalModule.forRoot(serializer, { bodyBytes: 100 })], controllers: [Trees] })(Root);
    const app = await NestFactory.create(Root, adapter(), { logger: false });
    onTestFinished(() => app.close());
    await app.listen(0, '127.0.0.1');
    const post = async (path: string, type: string, body: string) => {
      const init = { method: 'POST', headers: { 'content-type': `application/${type}` }, body };
      return (await fetch(`${await app.getUrl()}/${path}`, init)).json();
    };
    const xml = '<resource><age>7</age></resource>';
    for (const type of ['json', 'hal+json', 'merge-patch+json; charset=utf-8']) {
      expect(await post('plain', type, '{"age":7}')).toEqual({ body: { age: 7 } });
      expect(await post('both', type, '{"age":7}')).toEqual({ age: 7 });
    }
    expect(await post('plain', 'hal+json', '{"age":')).toMatchObject({ status: 400 });
    expect(await post('plain', 'hal+json', `"${'x'.repeat(100)}"`)).toMatchObject({ status: 413 });
    expect(await post('plain', 'hal+xml', xml)).toMatchObject({ status: 415 });
    for (const type of ['json', 'hal+json', 'xml']) {
      const response = await fetch(`${await app.getUrl()}/search`, {
        headers: { 'content-type': `application/${type}` },
      });
      expect(response.status).toBe(200);
    }
    expect(await post('both', 'hal+xml', xml)).toEqual({ age: 7 });
  });
});

it('runs the example of the manual, compiled as NestJS applications are', async () => {
  const manual = readFileSync('docs/frameworks.md', 'utf8');
  const [, code, output] = /^```typescript\n(.*?)^```\s*^```text\n(.*?)\n```/ms.exec(manual)!;
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  await importCompiled(code!);
  expect(log.mock.calls).toEqual([[output]]);
});
