export { shapeFrom, type SchemaDefinition } from './shape-from.js';
export type { StandardJsonSchema } from './standard.js';
