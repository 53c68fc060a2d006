import { DefinitionError } from '../../errors/errors.js';
import { expr, type Expression, type ExpressionFunctions } from '../expression.js';

const OPENING = /^\s*expr\s*\(/i;
const QUOTED = /^(['"])((?:(?!\1)[^\\]|\\.)*)\1$/s;
/** A name that only expressions have, a path or a call. */
const CODE = /\b(?:object|context|value)\b|->|^\w+(?:\.\w+)+$|\w\(/;

/**
 * The expression that a string such as `expr(object.id)` or `expr('object->id')` spells, if it spells one.
 *
 * @param mayBeText Whether a constant text would make sense here, so that `expr('Open orders')` can mean one.
 */
export function expressionIn(text: string, mayBeText: boolean): Expression | undefined {
  if (!OPENING.test(text)) return undefined;
  const rest = text.replace(OPENING, '').trim();
  if (!rest.endsWith(')')) return unclosed(text);
  const source = rest.slice(0, -1).trim();
  const [, quote, quoted] = QUOTED.exec(source) ?? [];
  if (quote === undefined || quoted === undefined) return expr(source);
  const inner = quoted.replaceAll(`\\${quote}`, quote);
  if (!mayBeText || CODE.test(inner)) return expr(inner);
  return {
    expression: source,
    compile: (functions) => expr(compiles(inner, functions) ? inner : source).compile(functions),
  };
}

function compiles(source: string, functions: ExpressionFunctions): boolean {
  try {
    return Boolean(expr(source).compile(functions));
  } catch {
    return false;
  }
}

function unclosed(text: string): Expression {
  return {
    expression: text,
    compile: () => {
      throw new DefinitionError(`Expression '${text}' must end with ')'. Put all of the value inside expr(...).`);
    },
  };
}
