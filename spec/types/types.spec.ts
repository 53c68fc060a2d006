import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
const { config } = ts.readConfigFile(pathOf('../../tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, pathOf('../..'));

const files = [
  'shapes.ts',
  'reading.ts',
  'refused.ts',
  '../integrations/drizzle/types.ts',
  '../schema/types.ts',
  '../sources/decorated.ts',
  '../sources/defined.ts',
];

/** The lines that the compiler objects to, each with its reason unless the line says that it must not compile. */
function objections(program: ts.Program, name: string): string[] {
  const file = program.getSourceFile(pathOf(name))!;
  const lines = file.text.split('\n');
  const found = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) => {
      const line = lines[file.getLineAndCharacterOfPosition(start ?? 0).line]!;
      return line.endsWith('// refused') ? line : `${line}\n${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    },
  );
  return [...new Set(found)];
}

describe.each([false, true])(
  'types with experimentalDecorators: %s',
  { timeout: 180_000 },
  (experimentalDecorators) => {
    let program: ts.Program | undefined;

    it.each(files)('%s compiles, but for the lines marked as refused', (name) => {
      program ??= ts.createProgram(files.map(pathOf), {
        ...options,
        rootDir: undefined,
        noEmit: true,
        experimentalDecorators,
      });
      const refused = readFileSync(pathOf(name), 'utf8')
        .split('\n')
        .filter((line) => line.endsWith('// refused'));
      expect(objections(program, name)).toEqual(refused);
    });
  },
);
