import { Parser, type Values } from 'expr-eval-fork';
import { DefinitionError } from '../../errors/errors.js';
import type { Callback } from '../callback.js';

/** Functions that expressions may call, by name. */
export type ExpressionFunctions = Readonly<Record<string, Callback<unknown[], unknown>>>;

type Evaluate = (object: object | undefined, context: unknown, value?: unknown) => unknown;

const STEPS = String.raw`(?:(?:\??\.|->)[A-Za-z_$][\w$]*(?:\(\))?)*`;
const STRING = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
const OPERATOR = String.raw`&&|\|\||[=!]==?|[!~]`;

/** The operators people know from JavaScript and Symfony, in the evaluator's spelling. */
const OPERATORS: Readonly<Record<string, string>> = {
  '&&': ' and ',
  '||': ' or ',
  '!': ' not ',
  '===': '==',
  '!==': '!=',
  '~': '||',
};

/** @param withValue Whether it sees `value` too, as a transform or a setter does. */
export function compile(source: string, functions: ExpressionFunctions, withValue: boolean = false): Evaluate {
  const roots = ['object', 'context', ...(withValue ? ['value'] : [])];
  const anyPath = `(?:${roots.join('|')})${STEPS}`;
  if (new RegExp(`^${anyPath}$`).test(source.trim())) return accessor(source.trim());
  const tokens = String.raw`${STRING}|(?<![\w$.])(?:${anyPath}|null)(?![\w$])(?:\s*\()?|${OPERATOR}`;
  const inputs: Evaluate[] = [];
  const methods: Record<string, (receiver: unknown, ...args: unknown[]) => unknown> = {};
  const text = source.replace(new RegExp(tokens, 'g'), (token) => {
    if (!/^[a-z]/.test(token)) return OPERATORS[token] ?? token;
    if (token.endsWith('(')) {
      // The evaluator has no methods, so `a.b(c)` becomes a function of `a` and `c`.
      const [, path, key] = /^(.+?)(?:\??\.|->)([\w$]+)\s*\($/.exec(token) ?? [];
      if (!path || !key) throw new DefinitionError(`Expression '${source}' calls something that is not a method.`);
      const index = inputs.push(accessor(path)) - 1;
      methods[`method${index}`] = (receiver, ...args) =>
        receiver === null ? null : invoke(source, receiver, key, args);
      return `method${index}(input${index}, `;
    }
    return `input${inputs.push(token === 'null' ? () => null : accessor(token)) - 1}`;
  });
  const parser = new Parser({ allowMemberAccess: false, operators: { assignment: false, fndef: false } });
  Object.assign(parser.functions, functions, methods);
  // The evaluator's own `[ ]` turns every key into a whole number, so `object['id']` would silently give nothing.
  Object.assign((parser as unknown as { binaryOps: object }).binaryOps, { '[': memberOf });
  const parsed = parse(parser, text, source);
  const unknown = parsed.variables().filter((name) => !/^input\d+$/.test(name) && !(name in parser.functions));
  if (unknown.length > 0) {
    const known = [...roots, ...Object.keys(functions)].join(', ');
    throw new DefinitionError(
      `Expression '${source}' uses '${unknown[0]}', which does not exist. Known names: ${known}.`,
    );
  }
  return (object, context, value) => {
    const values = inputs.map((input, index) => [`input${index}`, input(object, context, value) ?? null]);
    return parsed.evaluate(Object.fromEntries(values) as Values) as unknown;
  };
}

function parse(parser: Parser, text: string, source: string): ReturnType<Parser['parse']> {
  try {
    return parser.parse(text);
  } catch (cause) {
    const reason = (cause as Error).message.replace(/^parse error \[\d+:\d+\]: /, '');
    throw new DefinitionError(`Expression '${source}' cannot be parsed: ${reason}.`, { cause });
  }
}

/** A null on the way gives null, as in a path. The key may come from a caller, so it does not reach what all objects inherit. */
function memberOf(holder: unknown, key: unknown): unknown {
  const name = typeof key === 'number' ? Math.trunc(key) : String(key);
  return name in Object.prototype ? null : ((holder as Record<string, unknown> | null)?.[name] ?? null);
}

function invoke(source: string, receiver: unknown, key: string, args: unknown[]): unknown {
  const member = (receiver as Record<string, unknown>)[key];
  if (typeof member === 'function') return member.apply(receiver, args);
  throw new DefinitionError(`Expression '${source}' calls '${key}', which is not a method.`);
}

/** Follows a plain path. A null on the way gives null. */
function accessor(path: string): Evaluate {
  const [root, ...steps] = path.split(/\??\.|->/);
  const parts = steps.map((step) => ({ key: step.replace('()', ''), call: step.endsWith('()') }));
  return (object, context, given) => {
    let value: unknown = root === 'object' ? object : root === 'context' ? context : given;
    for (const { key, call } of parts) {
      if (value === null || value === undefined) return null;
      value = call ? invoke(path, value, key, []) : (value as Record<string, unknown>)[key];
    }
    return value;
  };
}
