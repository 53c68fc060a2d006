import { ValidationPipe, type Type, type ValidationError } from '@nestjs/common';
import type { ApplicationConfig, ModuleRef } from '@nestjs/core';
import { enhancersOf, isEnhancer } from '../enhancers.js';
import type { NestRoute } from '../route.js';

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
export type PipeFinder = (route: NestRoute, own: readonly unknown[]) => OpenPipe[];

export function pipeFinder(config: ApplicationConfig, modules: ModuleRef): PipeFinder {
  return (route, own) => {
    return [...config.getGlobalPipes(), ...enhancersOf(route, 'pipes'), ...own]
      .filter((pipe) => isEnhancer(pipe, ValidationPipe))
      .map((pipe) => (typeof pipe === 'function' ? modules.get(pipe as Type, { strict: false }) : pipe) as OpenPipe)
      .filter((pipe) => !pipe.validateCustomDecorators);
  };
}
