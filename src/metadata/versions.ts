export * from './visibility/versions.js';
