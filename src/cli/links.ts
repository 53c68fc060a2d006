import { pathTo } from '../errors/path.js';
import { documentOf } from '../resource/document.js';
import { isResource, type Resource } from '../resource/resource.js';
import { embeddedByRel } from '../resource/sections.js';
import type { Command } from './command.js';
import { CHARSET_HELP, CHARSET_OPTION, readResource } from './input.js';
import { printable } from './printable.js';

export const links: Command = {
  usage: '[FILE]',
  summary: 'List the links of a document and of its embeds',
  help: `${CHARSET_HELP}\n\nEach line has the rel, the href and, for a link of an embed, its place, with tabs between them.`,
  options: CHARSET_OPTION,

  async run(invocation) {
    const lines = [...linesOf(await readResource(invocation), '')];
    if (lines.length > 0) invocation.print(lines.join('\n'));
  },
};

function* linesOf(resource: Resource, place: string): Generator<string> {
  for (const { rel, href } of resource.links())
    yield (place ? [rel, href, place] : [rel, href]).map(printable).join('\t');
  // This puts a Resource in the place of each embed. Asking by rel would repeat one under each spelling of its rel.
  resource.embedded();
  const { body } = documentOf(resource);
  for (const [rel, value] of Object.entries(embeddedByRel(Array.isArray(body) ? body : body._embedded) ?? {})) {
    for (const [index, embed] of [value].flat(Infinity).filter(isResource).entries()) {
      yield* linesOf(embed, pathTo(pathTo(place, rel), index));
    }
  }
}
