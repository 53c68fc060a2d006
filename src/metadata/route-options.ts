export * from './routes/route-options.js';
