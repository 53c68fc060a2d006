import { accounts, narrowed } from './accounts.js';
import { articles } from './articles.js';
import { events } from './events.js';
import { notes } from './notes.js';
import { orders } from './orders.js';
import type { Page } from './page.js';
import { readings } from './readings.js';
import { tickets } from './tickets.js';

export const PAGES: Page[] = [orders, articles, notes, readings, accounts, narrowed, events, tickets];
