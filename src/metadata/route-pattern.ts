export * from './routes/route-pattern.js';
