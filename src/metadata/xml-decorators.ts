export * from './decorators/xml.js';
