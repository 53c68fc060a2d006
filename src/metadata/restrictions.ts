export * from './visibility/restrictions.js';
