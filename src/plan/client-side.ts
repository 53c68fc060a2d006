import type { Definition, PropertyDefinition } from '../metadata/definition.js';

/** The rules by which a server decides what it shows and what it accepts. */
const SERVER_RULES = [
  'readOnly',
  'writeOnly',
  'when',
  'required',
  'minimum',
  'maximum',
  'minLength',
  'maxLength',
  'pattern',
];

/**
 * A definition as the other end of the wire needs it. A client reads what is read-only and sends what is write-only,
 * and takes what the server has stored as valid. What is hidden stays hidden.
 */
export function asClientSees(definition: Definition): Definition {
  const properties = Object.entries(definition.properties ?? {}).map(
    ([key, property]): [string, PropertyDefinition] => [
      key,
      Object.fromEntries(Object.entries(property).filter(([rule]) => !SERVER_RULES.includes(rule))),
    ],
  );
  return {
    ...definition,
    fromServer: true,
    schema: undefined,
    readOnly: undefined,
    embeds: undefined,
    properties: Object.fromEntries(properties),
  };
}
