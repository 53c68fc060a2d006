import { describe, expect, it } from 'vitest';
import { tagOf } from './answers.js';
import { clientOf, notes } from './rental.js';

function start() {
  const calls: string[] = [];
  const routes = [
    { crud: '/notes' },
    { name: 'purge', pattern: '/notes', collection: true, methods: ['DELETE', 'PUT'] },
    { name: 'pin', pattern: '/notes/:id/pin', methods: ['GET', 'POST'] },
    { name: 'motd', pattern: '/motd', methods: ['GET', 'PUT'] },
    { name: 'reset', pattern: '/reset', methods: ['POST'] },
  ] as const;
  let motd: string | undefined;
  const note = ({ route }: any) => void calls.push(route);
  const actions = {
    purge: { PUT: note },
    pin: { GET: () => ({ pinned: true }), POST: note },
    reset: { POST: note },
    motd: {
      GET: () => motd && new Response(motd, { headers: { etag: `"${motd}"` } }),
      PUT: async ({ request }: any) => void (motd = await request.text()),
    },
  };
  const send = clientOf(notes({ routes }, { actions }));
  const state = async () => [(await send('GET /notes')).text, ...calls];
  return { send, state };
}

const WRITES = ['POST /notes', 'PUT /notes', 'DELETE /notes', 'PATCH /notes/1', 'DELETE /notes/1', 'POST /notes/1/pin'];
const READS = ['GET /notes/1', 'HEAD /notes/1', 'GET /notes', 'GET /notes/1/pin', 'GET /', 'GET /openapi.json'];
const body = { text: 'new' };

describe('the conditions of a request', () => {
  it.each(WRITES)('keep %s from writing when they fail', async (line) => {
    const { send, state } = start();
    const before = await state();
    const tag = tagOf(await send(`GET ${line.split(' ')[1]!.replace('/pin', '')}`));
    for (const headers of [
      { 'if-match': '"zzz"' },
      { 'if-match': `W/${tag}` },
      { 'if-none-match': '*' },
      { 'if-none-match': `"zzz", W/${tag}` },
      { 'if-match': tag, 'if-none-match': tag },
    ]) {
      expect((await send(line, body, headers as any)).status, JSON.stringify(headers)).toBe(412);
    }
    expect(await state()).toStrictEqual(before);
  });

  it.each(WRITES)('let %s write when they hold', async (line) => {
    for (const condition of ['*', 'json', 'xml', 'other']) {
      const { send, state } = start();
      const before = await state();
      const path = line.split(' ')[1]!.replace('/pin', '');
      const tag = tagOf(await send(`GET ${path}`, undefined, { accept: `application/hal+${condition}, */*;q=0.1` }));
      const header = condition === 'other' ? 'if-none-match' : 'if-match';
      const value = { '*': '*', other: '"zzz"' }[condition] ?? `"zzz", ${tag}`;
      expect((await send(line, body, { [header]: value })).status, condition).toBeLessThan(300);
      expect(await state()).not.toStrictEqual(before);
    }
  });

  it.each(READS)('apply to %s, If-Match first', async (line) => {
    const { send } = start();
    const tag = tagOf(await send(line));
    const statuses = [
      { 'if-match': '"zzz"' },
      { 'if-match': '"zzz"', 'if-none-match': tag },
      { 'if-match': tag },
      { 'if-match': '*' },
      { 'if-match': tag, 'if-none-match': tag },
      { 'if-none-match': '*' },
    ].map(async (headers) => (await send(line, undefined, headers as any)).status);
    expect(await Promise.all(statuses)).toStrictEqual([412, 412, 200, 200, 304, 304]);
  });

  it('of a custom route without a row go by what its GET gives', async () => {
    const { send } = start();
    const put = async (text: string, headers: any) => (await send('PUT /motd', text, headers)).status;
    expect([
      await put('a', { 'if-match': '*' }),
      await put('a', { 'if-none-match': '*' }),
      await put('b', { 'if-none-match': '*' }),
      await put('b', { 'if-match': '"a"' }),
      await put('c', { 'if-match': '"a"' }),
      (await send('GET /motd', undefined, { 'if-none-match': '"b"' })).status,
      (await send('POST /reset', undefined, { 'if-match': '"a"' })).status,
    ]).toStrictEqual([412, 204, 412, 204, 412, 304, 412]);
  });

  it('are ignored by OPTIONS, and where the answer is an error anyway', async () => {
    const { send } = start();
    const lines = ['OPTIONS /notes/1', 'GET /notes/9', 'DELETE /notes/9', 'GET /notes?nothing=1'];
    const answers = await Promise.all(lines.map((line) => send(line, undefined, { 'if-match': '"zzz"' })));
    expect(answers.map(({ status }) => status)).toStrictEqual([204, 404, 404, 400]);
  });

  it('name a weak tag as the cause', async () => {
    const { send } = start();
    const { body: problem } = await send('PATCH /notes/1', body, {
      'if-match': `W/${tagOf(await send('GET /notes/1'))}`,
    });
    expect(problem.detail).toContain('weak tag');
  });
});
