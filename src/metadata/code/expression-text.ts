import { DefinitionError } from '../../errors/errors.js';
import { expr, type Expression } from '../expression.js';

const OPENING = /^\s*expr\s*\(/i;
const QUOTED = /^(['"])((?:(?!\1)[^\\]|\\.)*)\1$/s;
/** A truth value, a path, a call, or `object` or `context` as an operand. `My object` and `2031-03-09` are none. */
const CODE =
  /^(?:true|false|null|[A-Za-z_]\w*(?:\.\w+)+)$|->|\w\(|\b(?:object|context)(?:\??\.\w|\[|\s*[?=!&|~])|^!?(?:object|context)$/;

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
  return expr(mayBeText && !CODE.test(inner) ? source : inner);
}

function unclosed(text: string): Expression {
  return {
    expression: text,
    compile: () => {
      throw new DefinitionError(`Expression '${text}' must end with ')'. Put all of the value inside expr(...).`);
    },
  };
}
