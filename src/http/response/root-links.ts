import { HalBuilder } from '../../builder/hal-builder.js';
import type { Members } from '../../data/members.js';
import { PlainWriter } from '../../formats/plain/plain-writer.js';
import { LITERAL } from '../../resource/document.js';
import type { ResourceLink } from '../../resource/link.js';
import { wrapDocument } from '../../resource/resource.js';
import type { HalSerializer } from '../../serializer/hal-serializer.js';
import type { SerializeOptions } from '../../serializer/options.js';

/** The links of a response's root. Call it after the body is written, when `preSerialize` hooks have run. */
export async function rootLinks(
  serializer: HalSerializer,
  value: unknown,
  options: SerializeOptions,
  only?: string,
): Promise<ResourceLink[]> {
  if (typeof value !== 'object' || value === null) return [];
  const writer = new PlainWriter();
  const builder = new HalBuilder(writer, serializer.settingsFor({ ...options, fields: [], embed: [] }));
  await builder.buildLinks(value, only);
  return wrapDocument(writer.result as Members, LITERAL).links(only);
}
