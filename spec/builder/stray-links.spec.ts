import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { define, HalSerializer } from 'represent-hal';

const hal = new HalSerializer({ routes: { plot: ({ slug }) => `/estate/plots/${slug}` } });

function hrefsBy(link) {
  const Plot = define(class Plot {}, { links: [{ rel: 'self', ...link }] });
  return (slug) => JSON.parse(hal.serialize(Object.assign(new Plot(), { slug })))._links?.self.href;
}

describe.each([
  { href: '/estate/plots/{slug}' },
  { href: '/estate/plots/{slug}/soil' },
  { href: '/estate/plots/{slug}', title: 'Plot' },
  { href: '/estate/plots{/slug}' },
  { href: '/estate/plots/{+slug}' },
  { href: '/estate/plots/{slug}{?page}', templated: true, params: { slug: ({ slug }) => slug } },
  { href: 'https://land.example/estate/plots/{slug}#top' },
  { route: 'plot' },
])('the link %j', (link) => {
  const hrefOf = hrefsBy(link);

  it.each(['', '.', '..'])('is left out for the id %j', (slug) => {
    expect(hrefOf(slug)).toBeUndefined();
  });

  it.each(['...', '.a', 'a..', '0'])('is written for the id %j', (slug) => {
    expect(hrefOf(slug)).toContain(`/estate/plots/${slug}`);
  });

  it('stays below its collection', () => {
    const slugs = fc.array(fc.constantFrom('.', '/', '%2e', '%2E', 'a', '?', '#', '\\'), { maxLength: 5 });
    const staysBelow = (pieces) => {
      // A function encodes its values itself, and this one does not.
      const href = hrefOf(pieces.filter((piece) => link.href || !'?#\\'.includes(piece)).join(''));
      if (href !== undefined) expect(new URL(href, 'https://land.example').pathname).toMatch(/^\/estate\/plots\/./);
    };
    fc.assert(fc.property(slugs, staysBelow), { seed: 13, numRuns: 400 });
  });
});

it.each([
  ['/{slug}/soil', '', undefined],
  ['/{+slug}', '/other.example', undefined],
  ['https://land.example{+slug}', '.other.example', undefined],
  ['https://land.example{+slug}', '/plots/1', 'https://land.example/plots/1'],
  ['/files/{+slug}', 'a/b/', '/files/a/b/'],
  ['/files{/slug*}', ['a', '..'], undefined],
  ['/files{/slug*}', [], '/files'],
  ['/files/{slug}.txt', '.', '/files/..txt'],
  ['/files{?slug}', '..', '/files?slug=..'],
  ['/files?name={slug}', '', '/files?name='],
  ['{+slug}/files', 'https://land.example', 'https://land.example/files'],
])('fills %s with %j', (href, slug, expected) => {
  expect(hrefsBy({ href })(slug)).toBe(expected);
});
