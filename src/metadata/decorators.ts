export * from './decorators/mapping.js';
