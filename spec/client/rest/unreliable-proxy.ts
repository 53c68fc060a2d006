/** Numbers from 0 up to 1, the same for the same seed. */
export function seeded(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export type Tags = 'kept' | 'weakened' | 'sometimes weakened' | 'dropped from writes';

/**
 * A `fetch` that reaches `origin` through a bad network. Time passes in turns of the promise queue, so that a seed
 * decides the order of all requests. `met` counts the faults.
 */
export function unreliable(origin: (request: Request) => Promise<Response>, random: () => number, tags: Tags) {
  const met: Record<string, number> = {};
  const happens = (fault: string, chance: number) => random() < chance && (met[fault] = (met[fault] ?? 0) + 1);
  const travel = async () => {
    for (let turns = random() * 300; turns > 0; turns--) await undefined;
  };
  async function fetch(url: string, init: RequestInit): Promise<Response> {
    await travel();
    const risk = init.method === 'GET' ? 0.03 : 0.1;
    if (happens('request lost', risk)) throw new TypeError('fetch failed');
    if (happens('502 before', risk)) return new Response(null, { status: 502 });
    if (!url.includes('/moved/') && happens('redirect', 0.15)) {
      const location = url.replace('.example/', '.example/moved/');
      return new Response(null, { status: [301, 307, 308][Math.floor(random() * 3)], headers: { location } });
    }
    const answer = await origin(new Request(url.replace('/moved/', '/'), init));
    await travel();
    if (happens('answer lost', risk)) throw new TypeError('fetch failed');
    if (happens('502 after', risk)) return new Response(null, { status: 502 });
    const headers = new Headers(answer.headers);
    const weakens = tags === 'weakened' || (tags === 'sometimes weakened' && random() < 0.5);
    if (weakens && headers.has('etag')) headers.set('etag', `W/${headers.get('etag')}`);
    if (tags === 'dropped from writes' && init.method !== 'GET') headers.delete('etag');
    return new Response(answer.body, { status: answer.status, headers });
  }
  return { fetch, met };
}
