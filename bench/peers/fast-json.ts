import fastJson from 'fast-json-stringify';
import { mapPage, type Page } from '../pages/page.js';

/** The narrowest schema that fits all of the values, which is what someone would write for them. */
function schemaOf(values: any[], freeForm: string[]): object {
  const present = values.filter((value) => value !== undefined && value !== null);
  const nullable = values.includes(null) && { nullable: true };
  if (Array.isArray(present[0])) return { type: 'array', items: schemaOf(present.flat(), freeForm), ...nullable };
  if (typeof present[0] !== 'object') {
    return { type: present.every(Number.isInteger) ? 'integer' : typeof present[0], ...nullable };
  }
  const properties = [...new Set(present.flatMap(Object.keys))].map((key) => {
    const members = present.map((value) => value[key]);
    return [key, freeForm.includes(key) ? {} : schemaOf(members, freeForm)];
  });
  return { type: 'object', properties: Object.fromEntries(properties), ...nullable };
}

export function byFastJson(page: Page): () => string {
  const stringify = fastJson(schemaOf([mapPage(page)], page.freeForm ?? []) as never);
  return () => stringify(mapPage(page));
}
