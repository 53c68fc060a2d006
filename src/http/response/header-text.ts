const encoder = /* @__PURE__ */ new TextEncoder();

// Not encodeURIComponent, which throws on half a surrogate pair.
function percentEncode(text: string): string {
  return Array.from(encoder.encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
}

/** Any text as a header's value: line breaks and all else outside printable ASCII are percent-encoded. */
export function headerText(text: string): string {
  return text.replace(/[^\t\x20-\x7e]+/g, percentEncode);
}

/** Encodes what a URI cannot hold, and leaves escapes as they are. */
export function uriText(text: string): string {
  return text.replace(/[^\w!#$%&'()*+,./:;=?@[\]~-]+/g, percentEncode);
}

/** One parameter of a header. Text beyond ASCII takes the form of RFC 8187. */
export function headerParameter(name: string, value: string): string {
  if (/^[\x20-\x7e]*$/.test(value)) return `${name}="${value.replace(/["\\]/g, '\\$&')}"`;
  return `${name}*=UTF-8''${value.replace(/[^\w.~-]+/g, percentEncode)}`;
}
