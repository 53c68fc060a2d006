import { isRecord } from '../../data/members.js';
import { DefinitionError } from '../../errors/errors.js';
import { expressionIn } from '../../metadata/code/expression-text.js';
import { every, members, oneOrEach, type Rewrite } from '../../metadata/code/rewrite.js';
import { functionOf, rewriteCode, type Role } from '../../metadata/code/roles.js';
import { expr, type ExpressionFunctions } from '../../metadata/expression.js';
import type { Report } from '../../metadata/rules.js';
import { dateOf, type DateOptions } from '../../values/dates/date-of.js';
import { parseType, type Names } from './parse-type.js';

/**
 * Turns what a file can only spell into what `define` takes: types, class names and expressions. All else passes
 * through, for the checks that every definition gets.
 */
export function revive(definition: unknown, names: Names, functions: ExpressionFunctions, report: Report): unknown {
  /** @param standIn Passes the later checks, so that one mistake is reported once. */
  const attempt = (read: (value: unknown) => unknown, standIn: unknown): Rewrite => {
    return (value, steps) => {
      try {
        return read(value);
      } catch (error) {
        if (!(error instanceof DefinitionError)) throw error;
        report(steps, /^[a-z]/.test(error.message) ? error.message : `is wrong: ${error.message}`);
        return standIn;
      }
    };
  };
  const text = (read: (source: string) => unknown, standIn: unknown): Rewrite =>
    attempt((value) => (typeof value === 'string' ? read(value) : value), standIn);
  const type = attempt((value) => {
    if (isRecord(value) && Object.keys(value).join() === 'dateOf') return dateOf(value.dateOf as DateOptions);
    return typeof value === 'string' ? parseType(value, names) : value;
  }, 'string');
  const code = (source: string, role: Role): unknown => {
    const expression = expressionIn(source, role === 'computed') ?? (role === 'when' ? expr(source) : undefined);
    // Compiled here only to give a mistake its line.
    if (expression) functionOf(expression, role, functions);
    return expression ?? source;
  };
  const nothing = (): undefined => undefined;
  const target = text((name) => {
    const found = names.targets.get(name);
    if (found) return () => found;
    throw new DefinitionError(
      `is '${name}', which is no known class. Known classes: ${[...names.targets.keys()].join(', ')}`,
    );
  }, nothing);
  const source: Rewrite = (value, steps) => {
    if (typeof value !== 'string') report(steps, 'must name a class or shape');
    return target(value, steps);
  };
  const typed = members({ properties: every(members({ type })) });
  const coded = rewriteCode(typed(definition, []), (value, role, steps) =>
    text((one) => code(one, role), nothing)(value, steps),
  );
  return members({
    extends: oneOrEach(source),
    discriminator: members({ map: every(target), fallback: target }),
    forms: every(members({ input: target })),
  })(coded, []);
}
