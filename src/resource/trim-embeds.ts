import { isRecord } from '../data/members.js';
import { documentOf } from './document.js';
import { isResource } from './resource.js';
import { embeddedByRel } from './sections.js';

/** Removes the embeds that lie more than `depth` levels below a document, in place. */
export function trimEmbeds(body: object, depth: number): void {
  if (!Array.isArray(body)) trim(body, depth);
  else if (depth === 0) body.length = 0;
  else trim(body, depth - 1);
}

function trim(value: unknown, depth: number): void {
  if (Array.isArray(value)) for (const item of value) trim(item, depth);
  else if (isResource(value)) trimEmbeds(documentOf(value).body, depth);
  else if (!isRecord(value)) return;
  else if (depth === 0) delete value._embedded;
  else trim(Object.values(embeddedByRel(value._embedded) ?? {}), depth - 1);
}
