import { isRecord } from '../data/members.js';
import { DefinitionError } from '../errors/errors.js';
import type { PlainOf } from './compiled/plain-type.js';
import type { Definition, PropertyDefinition } from './definition.js';
import { addDefinition } from './parts.js';
import type { Shape } from './value-type.js';

type PropertiesOf<Given> = Given extends { readonly properties: infer Properties } ? Properties : object;

/** A generic argument escapes the check for excess keys, so a misspelt `hide` would compile without this. */
export type Checked<Row, Given> = { readonly [Key in Exclude<keyof Given, keyof Definition>]: never } & {
  readonly properties?: {
    readonly [Key in keyof PropertiesOf<Given>]: Key extends keyof Row
      ? KnownKeys<PropertiesOf<Given>[Key]>
      : KnownKeys<PropertiesOf<Given>[Key]> & { readonly getter: unknown };
  };
};

type KnownKeys<Property> = { readonly [Key in Exclude<keyof Property, keyof PropertyDefinition>]: never };

/**
 * Declares how plain rows are represented, such as Prisma, Drizzle and Kysely return. It is called twice so that the
 * row's type can be given while the definition's is inferred.
 *
 * @example
 * const user = shape<UserRow>()({ name: 'User', properties: { passwordHash: { hide: true } } });
 * hal.toPlain(row, { type: user });
 */
export function shape<Row extends object>(): <const Given extends Definition<Row>>(
  definition: Given & NoInfer<Checked<Row, Given>>,
) => Shape<Row, PlainOf<Row, Given>>;
export function shape(...early: unknown[]): (definition: Definition) => Shape {
  const advice = 'shape() takes its definition in a second call: shape()({ … }).';
  if (early.length > 0) throw new DefinitionError(advice);
  return (definition) => {
    if (!isRecord(definition as unknown)) throw new DefinitionError(advice);
    return makeShape(definition.name ?? 'Row', definition);
  };
}

/** A shape whose definition is given now, or added once the shapes it refers to exist. */
export function makeShape<Row, Plain>(name: string, definition: Definition<Row> = {}): Shape<Row, Plain> {
  const made = { name } as Shape<Row, Plain>;
  addDefinition(made, definition as Definition<never>);
  return made;
}
