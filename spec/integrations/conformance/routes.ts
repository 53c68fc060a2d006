import { collection, paginate } from 'represent-hal';
import { HttpError, readBody, respond, respondError, type Paging, type RespondOptions } from 'represent-hal/http';
import { cursor, Keeper, serializer, tree, Tree } from '../../http/orchard.js';

export interface Route {
  method: 'get' | 'post' | 'delete';
  path: string;
  /** Set in the framework's own way. */
  status?: number;
  options?: RespondOptions;
  handle(input: { body: Tree; paging: Paging }): unknown;
}

/** What the application saw, for specs to look at. */
export const seen = { errors: [] as unknown[], cursor: { read: 0, closed: false } };

function streamed(count: number, failAt?: number) {
  const { rows, state } = cursor(count, failAt);
  seen.cursor = state;
  return collection(rows, { rel: 'trees', href: '/all' });
}

async function* oneChunk() {
  yield tree({ kind: 'x'.repeat(40_000) });
  throw new Error('connection lost');
}

function page({ paging }: { paging: Paging }) {
  const all = [1, 2, 3, 4, 5].map((id) => tree({ id }));
  return paginate(all.slice(paging.offset, paging.offset + paging.limit), {
    ...paging,
    rel: 'item',
    total: all.length,
  });
}

function fail(error: unknown): never {
  throw error;
}

/** The application that every framework serves. Each also sets `Vary: Origin` first, and mounts `handler` at `/api`. */
export const routes: Route[] = [
  { method: 'get', path: '/trees/1', options: { select: true, linkHeader: true }, handle: () => tree() },
  { method: 'get', path: '/trees/2', handle: () => null },
  { method: 'get', path: '/trees', handle: page },
  { method: 'get', path: '/kept', handle: async () => tree({ keeper: Promise.resolve(new Keeper()) }) },
  { method: 'get', path: '/proxied', options: { trustProxy: true }, handle: () => tree() },
  { method: 'get', path: '/absolute', options: { baseUrl: true }, handle: () => tree() },
  { method: 'get', path: '/cookies', options: { headers: { 'Set-Cookie': ['a=1', 'b=2'] } }, handle: () => tree() },
  { method: 'get', path: '/all', handle: () => streamed(3000) },
  { method: 'get', path: '/endless', handle: () => streamed(Infinity) },
  { method: 'get', path: '/breaks-at-once', handle: () => streamed(10, 1) },
  { method: 'get', path: '/breaks-early', handle: oneChunk },
  { method: 'get', path: '/breaks-later', handle: () => streamed(9000, 8000) },
  {
    method: 'get',
    path: '/busy',
    handle: () => fail(new HttpError(429, 'Wait.', { headers: { 'Retry-After': '5' } })),
  },
  { method: 'get', path: '/crash', handle: () => fail(new Error('password is hunter2')) },
  { method: 'post', path: '/trees', status: 201, handle: ({ body }) => body },
  { method: 'delete', path: '/trees/1', handle: () => undefined },
];

export const defaults = { bodyBytes: 4096, onError: (error: unknown) => void seen.errors.push(error) };

export function viewFor(role: unknown): RespondOptions {
  if (role === 'forged') throw new HttpError(401);
  return role === 'staff' ? { view: 'staff' } : {};
}

export async function handler(request: Request): Promise<Response> {
  const { pathname, search } = new URL(request.url);
  if (pathname === '/form') return Response.json([...(await request.formData())]);
  if (pathname === '/endless') return respond(serializer, request, streamed(Infinity));
  if (pathname === '/breaks-later') return respond(serializer, request, streamed(9000, 8000), defaults);
  if (pathname === '/rejects') throw new Error('password is hunter2');
  if (pathname === '/gone') return new Response(null, { status: 204 });
  if (pathname !== '/trees') return respond(serializer, request, tree({ kind: pathname + search }));
  return readBody(serializer, request, Tree, defaults).then(
    (body) => respond(serializer, request, body, { status: 201 }),
    (error) => respondError(serializer, request, error),
  );
}
