export * from './decorators/decorate.js';
