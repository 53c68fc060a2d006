import { ParseError } from '../../errors/errors.js';
import { LITERAL } from '../../resource/document.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { readJson } from '../json/json-reader.js';
import { JsonWriter } from '../json/json-writer.js';
import { positionOf } from '../position.js';
import { readXml } from '../xml/xml-reader.js';
import { XmlWriter } from '../xml/xml-writer.js';
import type { MediaType } from './media-type.js';

/** HAL as JSON. */
export const HAL_JSON: MediaType = {
  name: 'json',
  contentTypes: ['application/hal+json', 'application/vnd.hal+json'],
  syntax: 'json',
  writer: (output, options) => new JsonWriter(output as unknown as ByteBuffer, options),
  readText: (text, { limits, onDuplicate }) => {
    refuse(text, /^\s*</, 'The document should be JSON but looks like XML');
    return { body: readJson(text, limits.depth, onDuplicate), traits: LITERAL };
  },
};

/** HAL as XML. A typed document says for itself that its values are not all text. */
export const HAL_XML: MediaType = {
  name: 'xml',
  contentTypes: ['application/hal+xml', 'application/vnd.hal+xml'],
  syntax: 'xml',
  textOnly: true,
  loneItems: true,
  detects: (first) => first === '<',
  writer: (output, options) => new XmlWriter(output as unknown as ByteBuffer, options),
  readText: (text, options) => {
    refuse(text, /^\s*[{[]/, 'The document should be XML but looks like JSON');
    return readXml(text, options);
  },
};

function refuse(text: string, start: RegExp, message: string): void {
  if (start.test(text)) throw new ParseError('wrong_format', message, positionOf(text, text.search(/\S/)));
}
