import { notePrefix } from '../builder/links/ready-links.js';
import { writeLinkWith, writeProvidedRels, writeRel } from '../builder/links/write-links.js';
import { escaped, keyText, linkOpening } from '../formats/json/encoded-name.js';
import type { LinkPlan, PlainHref, Plan, Reading } from '../plan/plan.js';
import { putBase, putSegment } from './href-pieces.js';
import type { Source } from './source.js';

/** Compiles what `writeLinks` does within the section. */
export function compileRels(source: Source, plan: Plan): string {
  if (plan.providers.length > 0) return source.handOver(writeProvidedRels, 'object', source.hold(plan));
  const rels = plan.rels.map((rel) => {
    const [link] = rel.links;
    const isConstant = link?.attributes.every(({ text }) => text !== undefined);
    if (!rel.many && link?.plain && isConstant) return plainLink(source, plan, link, link.plain);
    return source.handOver(writeRel, source.hold(rel), 'object', source.hold(plan));
  });
  return rels.join('\n');
}

function plainLink(source: Source, plan: Plan, link: LinkPlan, plain: PlainHref): string {
  const { rel, when, inputs } = link;
  const { start, parts, takesBase } = plain;
  const values = inputs.map((_, index) => `value${index}`);
  const texts = [start, ...parts.slice(1).map(({ text }) => text)].map(escaped);
  const [first, ...later] = texts.map((text, index) =>
    index === inputs.length ? text + closingOf(link, plain) : text,
  );
  const segments = later.map(
    (text, index) => `end = ${source.call(putSegment, 'buffer', 'end', `value${index}`)};
      if (end < 0) break plain;
      ${source.put('end', text)}`,
  );
  return `link: {
    ${when ? `if (!${source.call(when, 'object', 'context')}) break link;` : ''}
    ${inputs.map((input, index) => read(source, input, `value${index}`)).join('\n')}
    plain: if (direct) {
      if (${!takesBase} || base === '') { ${source.put('at', linkOpening(rel) + first)} }
      else {
        ${source.put('at', linkOpening(rel))}
        end = ${source.call(putBase, 'buffer', 'end', 'base')};
        ${source.put('end', first as string)}
      }
      ${segments.join('\n')}
      at = end;
      ${rel.text.includes(':') ? source.call(notePrefix, 'walk', source.hold(rel)) : ''};
      break link;
    }
    ${source.handOver(writeLinkWith, source.hold(link), 'object', source.hold(plan), `[${values}]`)}
  }`;
}

/** All that follows the href. */
function closingOf({ attributes }: LinkPlan, { isTemplate }: PlainHref): string {
  const members = attributes.map(({ name, text }) => `,${keyText(name)}${JSON.stringify(text)}`);
  return `"${isTemplate ? ',"templated":true' : ''}${members.join('')}},`;
}

function read(source: Source, { get, direct }: Reading, variable: string): string {
  if (!direct) return `const ${variable} = ${source.call(get, 'object', 'context')};`;
  return `let ${variable} = object[${source.hold(direct.key)}];
    if (${variable} === undefined) ${variable} = ${source.call(direct.orElse, 'object')};`;
}
