import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { isRecord } from '../../data/members.js';
import { DefinitionError, ParseError } from '../../errors/errors.js';
import { decode } from '../../formats/decode.js';
import { checkDefinition } from '../../metadata/check.js';
import { hasMangledName } from '../../metadata/compiled/mangled-name.js';
import type { Definition, Handler } from '../../metadata/definition.js';
import type { ExpressionFunctions } from '../../metadata/expression.js';
import { addDefinition } from '../../metadata/parts.js';
import { definitionOf } from '../../metadata/registry.js';
import type { Report } from '../../metadata/rules.js';
import { makeShape } from '../../metadata/shape.js';
import type { Target } from '../../metadata/value-type.js';
import { DefinitionFile } from './definition-file.js';
import { filesAt, isNew, looksLikeDefinition, type Found } from './folder.js';
import { revive } from './revive.js';

/** What the names in definition files stand for. */
export interface DefinitionFileOptions {
  /** The classes and shapes that the files define or refer to, by the names the files use. */
  classes?: Readonly<Record<string, Target>>;
  /** The serializer's handlers, if the files name any as a type. */
  handlers?: readonly Handler[];
  /** The serializer's functions, if expressions call any. */
  functions?: ExpressionFunctions;
}

/**
 * Defines classes from YAML or JSON files, or from all such files under a folder. If any has a mistake, nothing is
 * defined and one `DefinitionError` lists them all with file and line.
 *
 * @returns Every class and shape by name, those that the files made included.
 */
export function loadDefinitions(
  paths: string | URL | readonly (string | URL)[],
  options: DefinitionFileOptions = {},
): Record<string, Target> {
  const mistakes: string[] = [];
  const all = [paths].flat();
  if (all.length === 0) mistakes.push('loadDefinitions() was given no path.');
  const seen = new Set<string>();
  const found = all.map((given): Found => {
    try {
      const { files, strays } = filesAt(typeof given === 'string' ? given : fileURLToPath(given));
      if (files.length === 0) mistakes.push(`${String(given)} holds no .yaml, .yml or .json file.`);
      return { files: files.filter((name) => isNew(name, seen)), strays };
    } catch (error) {
      mistakes.push(`${String(given)} cannot be read: ${(error as Error).message}.`);
      return { files: [], strays: [] };
    }
  });
  const files = found.flatMap((one) => one.files).flatMap((name) => open(name, mistakes) ?? []);
  const defined = files.flatMap(({ value }) => (isRecord(value) ? Object.keys(value) : []));
  for (const name of found.flatMap((one) => one.strays)) {
    if (isNew(name, seen) && looksLikeDefinition(name, [...Object.keys(options.classes ?? {}), ...defined])) {
      mistakes.push(
        `${name} looks like a definition file, but does not end in .yaml, .yml or .json. Rename or move it.`,
      );
    }
  }
  return apply(files, options, mistakes);
}

/** As `loadDefinitions`, from text. `file` names it in errors. */
export function parseDefinitions(
  text: string,
  options: DefinitionFileOptions & { file?: string } = {},
): Record<string, Target> {
  const mistakes: string[] = [];
  return apply([new DefinitionFile(options.file ?? 'definitions', text, mistakes)], options, mistakes);
}

function open(name: string, mistakes: string[]): DefinitionFile | undefined {
  try {
    return new DefinitionFile(name, decode(readFileSync(name)), mistakes);
  } catch (error) {
    mistakes.push(
      error instanceof ParseError
        ? `${name}:${error.line}:${error.column}: The file is not valid UTF-8 or UTF-16. Save it as UTF-8.`
        : `${name} cannot be read: ${(error as Error).message}.`,
    );
    return undefined;
  }
}

function apply(
  files: readonly DefinitionFile[],
  options: DefinitionFileOptions,
  mistakes: string[],
): Record<string, Target> {
  const targets = new Map(Object.entries(options.classes ?? {}));
  for (const [name, target] of targets) {
    if (Object(target) !== target)
      mistakes.push(`classes.${name} is no class or shape. An import cycle can cause that.`);
  }
  const entries = files.flatMap((file) => {
    if (isRecord(file.value)) return Object.entries(file.value).map(([name, value]) => ({ file, name, value }));
    if (file.value !== undefined) file.report([], 'must hold an object with a definition under each class name');
    return [];
  });
  for (const { name, value } of entries) {
    if (isRecord(value) && value.shape === true && !targets.has(name)) targets.set(name, makeShape(name));
  }
  const names = { targets, handlers: (options.handlers ?? []).flatMap(({ name }) => name ?? []) };
  const definitions = entries.map(({ file, name, value }) => {
    const report: Report = (steps, predicate) => file.report([name, ...steps], predicate);
    const target = targets.get(name);
    if (!target)
      report(
        [],
        `is not among the classes given (${[...targets.keys()].join(', ')}). For plain rows, add 'shape: true'`,
      );
    const given =
      isRecord(value) && value.shape === true
        ? Object.fromEntries(Object.entries(value).filter(([key]) => key !== 'shape'))
        : value;
    const definition = revive(given, names, options.functions ?? {}, report);
    checkDefinition(definition, report, names.handlers);
    // The file knows the name that a minifier took from the class.
    const named = target && hasMangledName(target) && !definitionOf(target)?.name && isRecord(definition);
    return { target, definition: (named ? { name, ...definition } : definition) as Definition<never> };
  });
  if (mistakes.length > 0) throw new DefinitionError(mistakes);
  for (const { target, definition } of definitions) if (target) addDefinition(target, definition);
  return Object.fromEntries(targets);
}
