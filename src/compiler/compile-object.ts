import { writeGroupedEmbeds } from '../builder/gathered/grouped-embeds.js';
import type { Compiled, Memo } from '../builder/memo.js';
import { CLOSE_OBJECT, putClosing, putSectionEnd } from '../formats/json/json-values.js';
import type { Section } from '../formats/writer.js';
import { compileFields, compileState } from './compile-fields.js';
import { compileRels } from './compile-rels.js';
import { Source } from './source.js';

/** Compiles what `writeParts` does for a plan. An open plan is compiled for objects with the keys of `sample`. */
export function compileObject(memo: Memo, sample: object): Compiled {
  const source = new Source();
  const parts = [source.append('{'), compileState(source, memo, sample)];
  if (memo.hasLinks) parts.push(section(source, '_links', compileRels(source, memo.plan)));
  if (memo.groupsEmbeds || memo.embeds.length > 0) {
    const embeds = memo.groupsEmbeds
      ? source.handOver(writeGroupedEmbeds, 'object', source.hold(memo), 'selection')
      : compileFields(source, memo.embeds);
    parts.push(section(source, '_embedded', `trail.enter(undefined); ${embeds} trail.leave();`));
  }
  parts.push(source.appendBy(putClosing, CLOSE_OBJECT));
  return source.finish(parts.join('\n'));
}

function section(source: Source, name: Section, members: string): string {
  const opening = `"${name}":{`;
  return `trail.at(undefined);
    ${source.append(opening)}
    ${members}
    ${source.appendBy(putSectionEnd, opening.length)}`;
}
