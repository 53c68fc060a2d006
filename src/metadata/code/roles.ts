import { isRecord } from '../../data/members.js';
import { DefinitionError } from '../../errors/errors.js';
import { pathTo, type Step } from '../../errors/path.js';
import type { Definition } from '../definition.js';
import { isExpression, type Expression, type ExpressionFunctions } from '../expression.js';
import { LINK_ATTRIBUTES } from '../link-definition.js';
import { compile } from './evaluate.js';
import { expressionIn } from './expression-text.js';
import { every, members, oneOrEach, type Rewrite } from './rewrite.js';

/** What a function in a definition is for, which settles its parameters. */
export type Role = 'when' | 'computed' | 'action' | 'setter' | 'serialize' | 'deserialize';

/** Rewrites every place of a definition where a function may stand. */
export function rewriteCode(
  definition: unknown,
  rewrite: (value: unknown, role: Role, steps: readonly Step[]) => unknown,
): unknown {
  const as = (role: Role): Rewrite => {
    return (value, steps) => rewrite(value, role, steps);
  };
  const [when, computed, action] = [as('when'), as('computed'), as('action')];
  const link = members({
    ...Object.fromEntries(['href', 'of', ...LINK_ATTRIBUTES].map((key) => [key, computed])),
    ...{ when, params: every(computed), attributes: every(computed) },
  });
  const transforms = { setter: as('setter'), serialize: as('serialize'), deserialize: as('deserialize') };
  return members({
    properties: every(members({ when, getter: computed, ...transforms })),
    links: every((value, steps) => (typeof value === 'string' || isExpression(value) ? action : link)(value, steps)),
    forms: every(members({ when })),
    hooks: every(oneOrEach(action)),
    embeds: every(action),
    construct: action,
  })(definition, []);
}

const spelledOut = new WeakMap<Definition, Definition>();

/** The definition with each `expr(...)` string read as an expression. */
export function withExpressions(definition: Definition): Definition {
  if (!isRecord(definition as unknown)) return definition;
  let result = spelledOut.get(definition);
  if (result === undefined) {
    result = rewriteCode(definition, (value, role) =>
      typeof value === 'string' ? (expressionIn(value, role === 'computed') ?? value) : value,
    ) as Definition;
    spelledOut.set(definition, result);
  }
  return result;
}

/** The function that an expression stands for in a role. */
export function functionOf(code: Expression, role: Role, functions: ExpressionFunctions): unknown {
  if (role === 'when' || role === 'computed' || role === 'action') return code.compile(functions);
  const evaluate = compile(code.expression, functions, true);
  if (role === 'setter') return (object: object, value: unknown, context: unknown) => evaluate(object, context, value);
  if (role === 'serialize')
    return (value: unknown, object: object, context: unknown) => evaluate(object, context, value);
  return (value: unknown, context: unknown) => evaluate(undefined, context, value);
}

/**
 * The definition with functions in the places that are called as they stand: transforms, setters, hooks, providers and
 * `construct`. The other places are compiled as they are planned.
 */
export function withFunctions(definition: Definition, name: string, functions: ExpressionFunctions): Definition {
  return rewriteCode(definition, (value, role, steps) => {
    if (role === 'when' || role === 'computed' || !isExpression(value)) return value;
    try {
      return functionOf(value, role, functions);
    } catch (cause) {
      if (!(cause instanceof DefinitionError)) throw cause;
      throw new DefinitionError(`${name}: ${steps.reduce(pathTo, '')}: ${cause.message}`, { path: name, cause });
    }
  }) as Definition;
}
