import express from 'express';
import { once } from 'node:events';
import { request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { mount } from 'represent-hal/express';
import { expect, it, onTestFinished } from 'vitest';

it.each(['', '{}'])('hands on the chunked body %j as it came, behind a body parser', async (body) => {
  const echo = mount(async (incoming) => new Response(await incoming.text()));
  const server = express().use(express.json(), echo).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const headers = { 'content-type': 'application/json', 'transfer-encoding': 'chunked' };
  const sent = request({ host: '127.0.0.1', port, method: 'PUT', headers, agent: false }).end(body);
  const [response] = await once(sent, 'response');
  expect((await response.toArray()).join('')).toBe(body);
});
