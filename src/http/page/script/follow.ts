import type { Expression } from '../../../links/template-expression.js';
import type { Template } from '../../../links/uri-template.js';

/** Goes where a templated link leads, with the values that its form holds. */
export function follow(form: HTMLFormElement, parts: Template['parts']): void {
  const values = new FormData(form);
  const href = parts.map((part) => (typeof part === 'string' ? part : expand(part, values))).join('');
  const url = new URL(href, location.href);
  if (/^https?:$/.test(url.protocol)) location.assign(url);
}

function expand({ operator, variables }: Expression, values: FormData): string {
  const encode = /[+#]/.test(operator)
    ? (text: string) => encodeURI(text).replace(/%25(?=[\da-f]{2})/gi, '%')
    : encodeURIComponent;
  const items = variables.flatMap(({ name, explode, prefix }) => {
    const text = [...String(values.get(name))].slice(0, prefix).join('');
    const label = /[?&;]/.test(operator) ? `${name}=` : '';
    return (explode ? text.split(',') : [text]).filter(Boolean).map((item) => label + encode(item));
  });
  const separator = /[?&]/.test(operator) ? '&' : /[./;]/.test(operator) ? operator : ',';
  return items.length > 0 ? operator.replace('+', '') + items.join(separator) : '';
}
