import { ValidationPipe, type Type, type ValidationError } from '@nestjs/common';
import type { ApplicationConfig, ModuleRef } from '@nestjs/core';
import type { Route } from '../route.js';

/** The options of class-validator that matter here. */
export interface ValidatorOptions {
  whitelist?: boolean;
  forbidNonWhitelisted?: boolean;
  validationError?: { target?: boolean; value?: boolean };
}

/** What a `ValidationPipe` offers to its subclasses. */
export interface OpenPipe extends Pick<ValidationPipe, 'transform'> {
  readonly validateCustomDecorators: boolean;
  readonly validatorOptions: ValidatorOptions;
  exceptionFactory(errors: ValidationError[]): unknown;
  validate(object: object, options: ValidatorOptions): ValidationError[] | Promise<ValidationError[]>;
}

/** Finds the `ValidationPipe`s that would check a `@Body()` in the place of a `@HalBody`, and pass over the latter. */
export type PipeFinder = (route: Route, own: readonly unknown[]) => OpenPipe[];

export function pipeFinder(config: ApplicationConfig, modules: ModuleRef): PipeFinder {
  return ({ controller, method }, own) => {
    const local = [controller, method].flatMap((target): unknown[] => Reflect.getMetadata('__pipes__', target) ?? []);
    return [...config.getGlobalPipes(), ...local, ...own]
      .filter(isValidationPipe)
      .map((pipe) => (typeof pipe === 'function' ? modules.get(pipe as Type, { strict: false }) : pipe) as OpenPipe)
      .filter((pipe) => !pipe.validateCustomDecorators);
  };
}

function isValidationPipe(pipe: unknown): boolean {
  const prototype: unknown = typeof pipe === 'function' ? pipe.prototype : pipe;
  return prototype === ValidationPipe.prototype || prototype instanceof ValidationPipe;
}
