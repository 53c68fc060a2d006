import { define } from 'represent-hal';
import { redirect, reply, serve, type Answer, type Seen } from './loopback.js';

export class Kiln {
  id?: number;
  stock = 0;
  colour = '';
}
define(Kiln, { properties: { id: { type: 'integer', readOnly: true } } });

export interface Habits {
  /** How a strong tag is shown. */
  shows?: (tag: string, method: string) => string | undefined;
  /** Whether `If-Match` lets a write through. */
  accepts?: (given: string, tag: string) => boolean;
  /** The status of a write that succeeded. With 204 there is no body. */
  status?: number;
}

const weak = (tag: string) => `W/${tag}`;
export const HABITS = {
  'gives no ETag for a write': { shows: (tag, method) => (method === 'GET' ? tag : undefined) },
  'answers a write with a bare 204': { shows: (tag, method) => (method === 'GET' ? tag : undefined), status: 204 },
  'gives an empty ETag for a write': { shows: (tag, method) => (method === 'GET' ? tag : ' ') },
  'is behind a proxy that weakens ETags': { shows: weak },
  'has weak ETags and ignores If-Match': { shows: weak, accepts: () => true },
  'expects its weak ETags back as they are': { shows: weak, accepts: (given, tag) => given === weak(tag) },
  'tags the answer to a write by its own body': {
    shows: (tag, method) => (method === 'GET' ? weak(tag) : 'W/"answer"'),
    accepts: () => true,
  },
} satisfies Record<string, Habits>;

/** A server with kiln 3, also by a redirect from `/v1`. `edit` is someone else's write. */
export async function kilnServer({
  shows = (tag) => tag,
  accepts = (given, tag) => given === tag,
  status = 200,
}: Habits = {}) {
  const rows = new Map<number, any>([[3, { id: 3, stock: 40, colour: 'teal' }]]);
  let version = 1;
  const edit = (values: object, id = 3) => (version++, rows.set(id, { ...rows.get(id), ...values, id }), id);
  const carryOut = ({ method, url, headers, body }: Seen) => {
    let id = parseInt(url.split('/')[2]);
    const given = headers['if-match'];
    if (method !== 'POST' && !rows.has(id)) return reply(404);
    if (given !== undefined && !accepts(given, `"${version}"`)) return reply(412);
    if (method === 'DELETE') return (rows.delete(id), reply(204));
    if (method !== 'GET') id = edit(JSON.parse(body), method === 'POST' ? rows.size + 3 : id);
    const etag = shows(`"${version}"`, method);
    const row = { ...rows.get(id), _links: { self: { href: `/kilns/${id}` } } };
    if (method === 'POST') return reply(201, row, { location: `/kilns/${id}`, ...(etag && { etag }) });
    return method === 'GET' || status === 200 ? reply(200, row, etag ? { etag } : {}) : reply(status);
  };
  const answer: Answer = (request, response) => carryOut(request)(request, response);
  const server = await serve({ '/v1/kilns/3': redirect(308, '/kilns/3'), '*': answer });
  /** Carries a request out, and gives `instead` for an answer. */
  const unheard =
    (instead: ReturnType<typeof reply>): Answer =>
    (request, response) => (carryOut(request), instead(request, response));
  return { ...server, rows, edit, answer, unheard, kiln: () => rows.get(3) };
}
