import { browserBundle } from '../browser-bundle.js';
import { fastify } from './fastify.js';
import { growth } from './growth.js';
import type { Job } from './job.js';
import { MEMORY_JOBS } from './memory.js';
import { ORDER_JOBS } from './order-jobs.js';
import { PAGE_JOBS } from './page-jobs.js';
import { firstCall, startUp } from './start-up.js';

const bundle: Job = {
  name: 'bundle',
  title: 'Browser bundle of a program that writes JSON',
  table: 'Start-up and memory',
  once: true,
  async *run() {
    const { minified, gzipped } = browserBundle();
    yield { row: this.title, text: `${(minified / 1000).toFixed(0)} kB, gzipped ${(gzipped / 1000).toFixed(1)} kB` };
  },
};

export const JOBS: Job[] = [...PAGE_JOBS, fastify, ...ORDER_JOBS, startUp, firstCall, bundle, ...MEMORY_JOBS, growth];
