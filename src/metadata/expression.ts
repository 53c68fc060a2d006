import { compile, type ExpressionFunctions } from './code/evaluate.js';

export type { ExpressionFunctions };

/** What `expr` gives. */
export interface Expression {
  readonly expression: string;
  /** Throws a `DefinitionError` if the text is wrong. */
  compile(functions: ExpressionFunctions): (object: object, context: unknown) => unknown;
}

/** An expression written as a string, such as `'expr(object.id)'`. */
export type ExpressionText = `expr(${string})`;

/**
 * An expression over `object` and `context`, for definitions that cannot hold a function.
 *
 * @example expr('object.status == "open" && context.user.isStaff()')
 */
export function expr(source: string): Expression {
  return { expression: source, compile: (functions) => compile(source, functions) };
}

export function isExpression(value: unknown): value is Expression {
  const candidate = value as Partial<Expression> | null | undefined;
  return typeof candidate?.compile === 'function' && typeof candidate.expression === 'string';
}

export function isCode(value: unknown): boolean {
  return typeof value === 'function' || isExpression(value);
}

type Call = (object: object, context: unknown) => unknown;

/** Makes one expression of functions and expressions, which only a serializer can compile. */
export function compose(parts: readonly unknown[], join: (...calls: Call[]) => Call): Expression {
  return {
    expression: parts.map((part) => (isExpression(part) ? part.expression : String(part))).join(', '),
    compile: (functions) =>
      join(...parts.map((part) => (isExpression(part) ? part.compile(functions) : (part as Call)))),
  };
}
