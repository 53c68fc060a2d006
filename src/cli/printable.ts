import type { Resource } from '../resource/resource.js';
import { stringifyHal, type StringifyOptions } from '../serializer/stringify-hal.js';

/** DEL and the C1 controls, which JSON and XML may hold raw. The writers escape or refuse the others that do harm. */
const LEGAL_CONTROLS = /[\x7f-\x9f]/g;

/** Escapes control characters, so that text from a document cannot start a line or column, or steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The same document, with control characters in the escapes of its own format. */
export function printableDocument(resource: Resource, options: StringifyOptions): string {
  const escape = options.format === 'xml' ? (control: string) => `&#${control.charCodeAt(0)};` : printable;
  return stringifyHal(resource, options).trimEnd().replace(LEGAL_CONTROLS, escape);
}
