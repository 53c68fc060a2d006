import 'reflect-metadata';
import type { INestApplication, PipeTransform } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import { onTestFinished } from 'vitest';

/** Compiles a program as NestJS applications are, and imports it. */
export async function importCompiled(code: string, target = ts.ScriptTarget.ES2022) {
  const compilerOptions = {
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    module: ts.ModuleKind.ESNext,
    target,
  };
  mkdirSync('.tmp', { recursive: true });
  const file = resolve(`.tmp/nest-${crypto.randomUUID()}.js`);
  writeFileSync(file, ts.transpile(code, compilerOptions));
  try {
    return await import(file);
  } finally {
    rmSync(file);
  }
}

/** Below ES2022, a field with no initial value does not exist on a new instance. */
export const TARGETS = ['ES2021', 'ES2022'] as const;

const modules = {};

export async function startClub(
  target: (typeof TARGETS)[number],
  ...pipes: PipeTransform[]
): Promise<INestApplication> {
  modules[target] ??= await importCompiled(
    readFileSync('spec/integrations/nest/club.ts', 'utf8'),
    ts.ScriptTarget[target],
  );
  const app = await NestFactory.create(modules[target].Club, { logger: ['error'], abortOnError: false });
  onTestFinished(() => app.close());
  await app.useGlobalPipes(...pipes).listen(0, '127.0.0.1');
  return app;
}
