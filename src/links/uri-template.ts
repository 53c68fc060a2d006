import { parse } from 'uri-template';
import { DefinitionError, SerializationError } from '../errors/errors.js';
import { encodeReserved, encodeValue } from './percent-encoding.js';
import {
  expandExpression,
  isDefined,
  OPERATORS,
  type Expression,
  type TemplateValues,
  type Variable,
} from './template-expression.js';

export { encodeValue };

/** A parsed RFC 6570 template. A string part is a literal, already encoded. */
export interface Template {
  readonly parts: readonly (string | Expression)[];
  readonly variables: readonly string[];
}

// The parser accepts stray dots and percent signs, any prefix length and an extension of its own.
const VARIABLE = /^(?:\w|%[\dA-Fa-f]{2})(?:\.?(?:\w|%[\dA-Fa-f]{2}))*(?:\*|:[1-9]\d{0,3})?$/;

/** Parses an RFC 6570 template, or throws a `DefinitionError` that says what is wrong with it. */
export function parseTemplate(text: string): Template {
  if (typeof text !== 'string') throw new DefinitionError(`A URI template must be a string, not ${typeof text}.`);
  checkSyntax(text);
  const parts = (text === '' ? [] : parse(text).ast.parts).map((part): string | Expression => {
    if (part.type === 'literal') return encodeReserved(part.value);
    const variables = part.variables.map(({ name, modifier }) => ({
      name,
      explode: modifier?.type === 'explode',
      prefix: modifier?.type === 'substr' ? modifier.length : undefined,
    }));
    return { operator: part.operator ?? '', variables };
  });
  const names = parts.flatMap((part) => (typeof part === 'string' ? [] : part.variables.map(({ name }) => name)));
  return { parts, variables: [...new Set(names)] };
}

function checkSyntax(text: string): void {
  for (const [found, list] of text.matchAll(/\{[+#./;?&]?([^{}]*)\}|[{}]/g)) {
    const wrong = list?.split(',').find((variable) => !VARIABLE.test(variable));
    if (list !== undefined && wrong === undefined) continue;
    const reason =
      list === undefined
        ? `a '${found}' has no partner`
        : `'${wrong}' is not a variable, which is letters, digits, '_' and inner dots, then '*' or ':' and 1 to 9999`;
    throw new DefinitionError(`'${text}' is not a valid URI template: ${reason}.`);
  }
}

/**
 * Expands an RFC 6570 template, at all four levels.
 *
 * @example expandTemplate('/parts/{code}{?page}', { code: 'X/9' }) // '/parts/X%2F9'
 */
export function expandTemplate(template: string | Template, values: TemplateValues = {}): string {
  let url = '';
  for (const part of partsOf(template)) url += typeof part === 'string' ? part : expandExpression(part, values);
  return url;
}

/** Fills only the variables that are keys of `values`. The rest stay, as a valid template. */
export function bindTemplate(template: string | Template, values: TemplateValues): string {
  let text = '';
  for (const part of partsOf(template)) text += typeof part === 'string' ? part : bindExpression(part, values);
  return text;
}

function partsOf(template: string | Template): Template['parts'] {
  return (typeof template === 'object' && template !== null ? template : parseTemplate(template)).parts;
}

function bindExpression({ operator, variables: all }: Expression, values: TemplateValues): string {
  const isOpen = ({ name }: Variable): boolean => !Object.hasOwn(values, name);
  const variables = all.filter((variable) => isOpen(variable) || isDefined(values[variable.name]));
  const open = variables.filter(isOpen);
  if (open.length === 0) return expandExpression({ operator, variables }, values);
  if (open.length === variables.length) return written(operator, open);
  // What is bound goes first, since only then is it certain who writes the '?'.
  if (operator === '?' || operator === '&') {
    return expandExpression({ operator, variables }, values) + written('&', open);
  }
  if (OPERATORS[operator]?.first !== OPERATORS[operator]?.separator) {
    const message = `${written(operator, all)} cannot be filled in part. Give each variable its own braces, or a value.`;
    throw new SerializationError('invalid_template_value', message);
  }
  const bind = (variable: Variable): string =>
    isOpen(variable) ? written(operator, [variable]) : expandExpression({ operator, variables: [variable] }, values);
  return variables.map(bind).join('');
}

function written(operator: string, variables: readonly Variable[]): string {
  const specs = variables.map(({ name, explode, prefix }) => name + (explode ? '*' : prefix ? `:${prefix}` : ''));
  return `{${operator}${specs.join(',')}}`;
}
