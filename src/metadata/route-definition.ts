export * from './routes/declared-routes.js';
