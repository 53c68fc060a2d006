export * from './routes/route-rules.js';
