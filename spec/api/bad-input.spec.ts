import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Bike, ENGINES, useRental } from './rental.js';

const odd = fc.constantFrom(
  ...['', ' ', '.', '..', '%', '\0', '\ud800', '-1', '1', '2', '1e400', '1.5', '9'.repeat(30), 'null', '__proto__'],
  ...['/docks/1', '/docks/%', 'http://[', '//x', '/bikes/1', '[1]', '{"a":1}', "'", '\\', 'x'.repeat(300), '😀'],
);
const name = fc.constantFrom(
  ...['id', 'name', 'motto', 'rent', 'cost', 'lockCode', 'dock', 'badges', 'href', 'self'],
  ...['_links', '_embedded', '__proto__', 'constructor', 'toString', 'valueOf', 'toJSON'],
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(odd, fc.constantFrom(null, true, 0, -1, 2, 2.5, 1e300, 2 ** 31, 2 ** 53)),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(name, tie('value'), { maxKeys: 2 }),
  ),
}));
const encoded = odd.map((text) => encodeURIComponent(text.toWellFormed()));
const parameter = fc.constantFrom(
  ...['id', 'name', 'name.contains', 'rent', 'rent.gt', 'dock', 'dock.ne', 'dock.name', 'badges', 'motto.null'],
  ...['sort', 'page', 'offset', 'limit', 'count', 'fields', 'embed', 'format'],
);
const request = fc.record({
  method: fc.constantFrom('GET', 'POST', 'PUT', 'PATCH', 'DELETE'),
  path: fc.oneof(
    fc.constantFrom('/bikes', '/bikes/1', '/docks/1/bikes', '/signs/Ant'),
    fc.tuple(fc.constantFrom('/bikes/', '/badges/', '/signs/'), encoded).map((parts) => parts.join('')),
  ),
  query: fc.array(fc.tuple(parameter, encoded), { maxLength: 1 }),
  body: fc.dictionary(name, value, { maxKeys: 2 }),
  accept: fc.constantFrom('*/*', 'application/hal+xml', 'application/prs.hal-forms+json', 'text/html'),
});

describe.each(ENGINES)('odd requests to an API on %s', (engine) => {
  const rental = useRental(engine);

  it('get no server error, and put no list or object in a column', { timeout: 120_000 }, async () => {
    const errors: unknown[] = [];
    const send = rental.api({ page: true, onError: (error) => errors.push(error) });
    const numRuns = engine === 'memory' ? 800 : 150;
    for (const { method, path, query, body, accept } of fc.sample(request, { seed: 13, numRuns })) {
      const line = `${method} ${path}?${query.map((pair) => pair.join('=')).join('&')}`;
      const sent = method === 'GET' ? undefined : { name: 'Ant', ...(method === 'POST' && { name: line }), ...body };
      // The row that most requests are for stays, so that they get past the 404.
      if (method === 'DELETE' && (path.endsWith('/1') || !query.length || path.endsWith('Ant'))) continue;
      await send(line, sent, { accept });
      expect(errors, `${line} ${JSON.stringify(sent)}`).toStrictEqual([]);
    }
    for (const { object } of (await rental.store.list(Bike)).rows) {
      expect([typeof object.name, typeof (object.motto ?? '')]).toStrictEqual(['string', 'string']);
    }
  });
});
