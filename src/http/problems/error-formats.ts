import { ByteBuffer } from '../../formats/byte-buffer.js';
import { readDocument } from '../../formats/read-document.js';
import { Name, type Writer, type XmlElement } from '../../formats/writer.js';
import { XmlWriter } from '../../formats/xml/xml-writer.js';
import { Resource } from '../../resource/resource.js';
import type { Format } from '../../serializer/options.js';
import type { HalSerializer } from '../../serializer/hal-serializer.js';
import { stringifyHal } from '../../serializer/stringify-hal.js';
import type { Problem } from './problem.js';

/** Writes an error in the negotiated format. The problem holds only JSON values, and only what the caller may see. */
export type ErrorFormat = (problem: Problem, format: Format) => { mediaType: string; body: string };

/** RFC 9457, as `application/problem+json` or `application/problem+xml`. */
export const problemDetails: ErrorFormat = (problem, format) => ({
  mediaType: `application/problem+${format}`,
  body: write(problem, format, { root: 'problem', namespaces: { '': 'urn:ietf:rfc:7807' } }),
});

/** `{"message": …}`, with one line for each fault. */
export const plainMessage: ErrorFormat = ({ title, detail, issues, stack }, format) => {
  const message = issues?.map((issue) => issue.message).join('\n') || (detail ?? title);
  return { mediaType: `application/${format}`, body: write({ message, stack }, format, { root: 'error' }) };
};

/** vnd.error: a HAL document with a `message`, and each fault embedded under `errors`. */
export const vndError: ErrorFormat = ({ type, title, detail, instance, code, issues, stack }, format) => {
  const resource = new Resource(undefined, { message: detail ?? title, code, total: issues?.length, stack });
  if (type !== 'about:blank') resource.addLink('help', type);
  if (instance !== undefined) resource.addLink('describes', instance);
  const errors = issues?.map(({ message, path, code }) => new Resource(undefined, { message, path, code }));
  if (errors) resource.embed('errors', errors);
  return { mediaType: `application/vnd.error+${format}`, body: stringifyHal(resource, { format }) };
};

/**
 * Reduces a problem to values that both formats can hold. Messages quote the caller's input, which may have characters
 * that XML cannot, and an extension may be an object with hidden properties.
 */
export function writable(serializer: HalSerializer, problem: Problem): Problem {
  const clean = (text: string): string =>
    text.replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd');
  const text = serializer.serialize(problem, { format: 'json' });
  // A double would round an integer past 2^53, so it is sent as text, which every error format can write.
  const plain = JSON.stringify(
    readDocument(text, { format: 'json', limits: { documentBytes: Infinity } }).body,
    (_, value: unknown) =>
      typeof value === 'string' ? clean(value) : typeof value === 'bigint' ? String(value) : value,
  );
  return JSON.parse(plain) as Problem;
}

function write(members: object, format: Format, root: XmlElement): string {
  if (format === 'json') return JSON.stringify(members);
  const buffer = new ByteBuffer();
  writeXml(new XmlWriter(buffer, { pretty: false, typed: false, generic: true }), undefined, members, root);
  return buffer.takeText();
}

// RFC 9457 has its own XML, in which the items of every list are `i` elements.
function writeXml(writer: Writer, key: string | undefined, value: unknown, root?: XmlElement): void {
  const shape = Array.isArray(value) ? { list: { entry: 'i' } } : undefined;
  const name = key === undefined ? undefined : new Name(key, false, shape);
  if (Array.isArray(value)) {
    writer.beginList(name);
    for (const item of value) writeXml(writer, undefined, item);
    writer.endList();
  } else if (value === null) {
    writer.null(name);
  } else if (typeof value === 'object') {
    writer.beginObject(name, root);
    for (const [member, inner] of Object.entries(value)) writeXml(writer, member, inner);
    writer.endObject();
  } else if (value !== undefined) {
    writer.string(name, String(value));
  }
}
