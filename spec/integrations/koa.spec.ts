import { koaApp } from './conformance/koa-app.js';
import { conformance } from './conformance/suite.js';

conformance('Koa', () => koaApp().listen(0, '127.0.0.1'));
