import type { Type, ValidationError } from '@nestjs/common';
import type { ReadBodyOptions } from '../../../http/body/read-body.js';
import { isHttpError } from '../../../http/problems/http-error.js';
import { hasSource } from '../../../metadata/parts.js';
import { blankOf, isRuled, isUnchanged, type Ruled } from './ruled.js';
import { adopt, dataOf } from './transformed.js';
import type { OpenPipe, ValidatorOptions } from './validation-pipes.js';

class Empty {}

/**
 * Reads a body, and has each pipe check it. `read` gets the options that the pipes call for.
 * @param unknown The module's own option.
 */
export async function readValidated(
  pipes: readonly OpenPipe[],
  unknown: ReadBodyOptions['unknown'],
  read: (defaults: ReadBodyOptions) => Promise<unknown>,
): Promise<unknown> {
  // Reading drops an unknown member, so no pipe would see it.
  const strict = pipes.find(({ validatorOptions: given }) => given.whitelist && given.forbidNonWhitelisted);
  // Under `whitelist` it makes no difference whether such a member is a field that the compiler left out.
  const strips = unknown === undefined && pipes.some(({ validatorOptions }) => validatorOptions.whitelist);
  const defaults: ReadBodyOptions = strict ? { unknown: 'error' } : strips ? { unknown: 'ignore' } : {};
  const body = await read(defaults).catch(async (error: unknown) => {
    const issues = isHttpError(error) ? error.issues : undefined;
    if (!strict || !issues?.every(({ code }) => code === 'unknown_property')) throw error;
    throw await strict.exceptionFactory(
      issues.map(({ path }) => ({
        property: path,
        children: [],
        constraints: { whitelistValidation: `property ${path} should not exist` },
      })),
    );
  });
  for (const pipe of pipes) await validateBody(pipe, body);
  return body;
}

/**
 * Checks a body, or each item of a list, with a pipe's options, and throws that pipe's own exception. The pipe would
 * check a copy and may hand on a plain object, so here it is made to look at the instance itself.
 */
async function validateBody(pipe: OpenPipe, body: unknown): Promise<void> {
  const bridged = hasSource('class-transformer');
  for (const object of [body].flat().filter(isRuled)) {
    // With the bridge, reading has run each `@Transform` already.
    const [data, metatype] = bridged ? [{}, Empty] : [dataOf(object), object.constructor as Type];
    const validate: OpenPipe['validate'] = (copy, options) => {
      adopt(object, data, copy as Ruled);
      return faultsOf(pipe, object, options);
    };
    // The last two spare it the plain copy that it would return.
    const members = { validate, expectedType: undefined, isTransformEnabled: true };
    await (Object.assign(Object.create(pipe), members) as OpenPipe).transform(data, { type: 'body', metatype });
  }
}

async function faultsOf(pipe: OpenPipe, object: Ruled, options: ValidatorOptions): Promise<ValidationError[]> {
  // Left to itself, `whitelist` deletes or refuses every field with no rule, also one that the body did not set.
  const validationError = { ...options.validationError, target: true };
  const errors = await pipe.validate(object, { ...options, forbidNonWhitelisted: options.whitelist, validationError });
  return sifted(errors, options);
}

function sifted(errors: readonly ValidationError[], options: ValidatorOptions): ValidationError[] {
  return errors.flatMap((error) => {
    const { target, property, constraints } = error;
    if (options.validationError?.target === false) delete error.target;
    if (!constraints?.whitelistValidation) {
      error.children &&= sifted(error.children, options);
      return constraints || error.children?.length ? error : [];
    }
    const object = target as Ruled;
    const blank = blankOf(object);
    if (isUnchanged(object, blank, property)) return [];
    if (options.forbidNonWhitelisted) return error;
    if (Object.hasOwn(blank, property)) object[property] = blank[property];
    else delete object[property];
    return [];
  });
}
