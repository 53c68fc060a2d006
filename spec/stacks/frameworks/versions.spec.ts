import { VERSION_NEUTRAL } from '@nestjs/common';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import { createRequire } from 'node:module';
import { expect, it } from 'vitest';

const workspace = process.env.WORKSPACE as 'oldest' | 'newest';

// The root has these packages too, and an import that went there would prove nothing.
it('imports the majors that the manual names', () => {
  const require = createRequire(new URL(`../${workspace}/package.json`, import.meta.url));
  const found = {
    express: 'del' in express() ? 4 : 5,
    fastify: Number.parseInt(Fastify().version),
    koa: 'back' in new Koa().response ? 3 : 2,
    hono: 'basePath' in new Hono().use(async () => {}).routes[0] ? 'latest' : '4.0',
  };
  const expected = {
    oldest: { express: 4, fastify: 4, koa: 2, hono: '4.0' },
    newest: { express: 5, fastify: 5, koa: 3, hono: 'latest' },
  };
  expect(found).toEqual(expected[workspace]);
  expect(VERSION_NEUTRAL).toBe(require('@nestjs/common').VERSION_NEUTRAL);
});
