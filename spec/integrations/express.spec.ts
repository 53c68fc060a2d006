import express from 'express';
import { expressApp } from './conformance/express-app.js';
import { conformance } from './conformance/suite.js';

conformance('Express', expressApp);
conformance('Express with body parsers', () =>
  expressApp(
    express.json({ type: ['json', '+json'] }),
    express.text({ type: 'text/*' }),
    express.urlencoded({ extended: false }),
  ),
);
