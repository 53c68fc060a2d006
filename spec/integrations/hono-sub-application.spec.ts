import { Hono } from 'hono';
import { mount } from 'represent-hal/hono';
import { expect, it } from 'vitest';

// Early versions of Hono 4 do not tell a middleware its base path, so there a handler needs a prefix.
it.each(['/lamps', '/depot/lamps'])('mounts a handler for %s under a sub-application with no prefix', async (path) => {
  const handler = async (request) =>
    new URL(request.url).pathname === path ? new Response(await request.text()) : new Response(null, { status: 404 });
  const app = new Hono().route('/depot', new Hono().use(mount(handler)));
  const response = await app.request('/depot/lamps', { method: 'POST', body: 'lit' });
  expect([response.status, await response.text()]).toStrictEqual([200, 'lit']);
});
