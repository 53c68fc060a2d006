/** Text of at most `most` characters. A longer one loses its middle to an ellipsis, since both ends say the most. */
export function shorten(text: string, most: number): string {
  if (text.length <= most) return text;
  const head = Math.floor(most / 3);
  // Half of a surrogate pair cannot be written as XML.
  const start = text.slice(0, head).replace(/[\ud800-\udbff]$/, '');
  const end = text.slice(head + 1 - most).replace(/^[\udc00-\udfff]/, '');
  return `${start}…${end}`;
}
