import { define, listOf, type Definition } from 'represent-hal';
import { createApi, type Api, type ApiOptions } from 'represent-hal/api';
import { memoryStore, type Store } from 'represent-hal/store';
import { typeormStore } from 'represent-hal/typeorm';
import { EntitySchema } from 'typeorm';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { ENGINES as DATABASES, startDatabase, type TestDatabase } from '../integrations/typeorm/databases.js';

export class Dock {
  id?: number;
  name = '';
  operator = '';
  bikes?: Bike[];
}

export class Bike {
  id?: number;
  name = '';
  motto: string | null = 'Ride on';
  rent = 5;
  cost = 100;
  lockCode = '0000';
  dock?: Dock | null;
  badges?: Badge[];
}

export class Badge {
  id?: string;
  label = '';
}

const id = { type: 'integer', readOnly: true } as const;

define(Dock, {
  routes: [{ crud: '/docks' }],
  properties: {
    id,
    name: { type: 'string' },
    operator: { type: 'string' },
    bikes: { type: listOf(() => Bike), hide: true },
  },
});
define(Badge, {
  routes: [{ crud: '/badges' }],
  properties: { id: { type: 'string', readOnly: true }, label: { type: 'string' } },
});
define(Bike, {
  routes: [
    {
      crud: '/bikes',
      filters: ['name', 'motto', 'rent', 'cost', 'dock', 'dock.name', 'badges'],
      sort: ['name', 'rent', 'cost'],
    },
    {
      name: 'docked',
      pattern: '/docks/:dock/bikes',
      collection: true,
      methods: ['GET', 'POST', 'DELETE'],
      filters: ['rent'],
    },
    { name: 'sign', pattern: '/signs/:name', methods: ['GET', 'PUT', 'PATCH'], expose: ['motto', { dock: ['name'] }] },
  ],
  properties: {
    id,
    name: { type: 'string', required: true },
    motto: { type: 'string' },
    rent: { type: 'integer', minimum: 0 },
    cost: { type: 'integer', views: ['staff'] },
    lockCode: { hide: true },
    dock: { type: () => Dock, embedded: true },
    badges: { type: listOf(() => Badge), embedded: true },
  },
});

function schemas(): EntitySchema[] {
  const key = { type: Number, primary: true, generated: true } as const;
  const [text, number] = [{ type: String }, { type: Number }];
  return [
    new EntitySchema<Dock>({
      name: 'Dock',
      target: Dock,
      columns: { id: key, name: text, operator: text },
      relations: { bikes: { type: 'one-to-many', target: 'Bike', inverseSide: 'dock' } },
    }),
    new EntitySchema<Bike>({
      name: 'Bike',
      target: Bike,
      columns: {
        id: key,
        name: { ...text, unique: true },
        motto: { ...text, nullable: true },
        rent: number,
        cost: number,
        lockCode: text,
      },
      relations: {
        dock: { type: 'many-to-one', target: 'Dock', inverseSide: 'bikes' },
        badges: { type: 'many-to-many', target: 'Badge', joinTable: true },
      },
    }),
    new EntitySchema<Badge>({
      name: 'Badge',
      target: Badge,
      columns: { id: { type: 'uuid', primary: true, generated: 'uuid' }, label: text },
    }),
  ];
}

export const ENGINES = ['memory', ...DATABASES] as const;

export interface Rental {
  store: Store;
  database: TestDatabase | undefined;
  api<Context>(options?: Partial<ApiOptions<Context>>): Client;
}

/** Before each spec: docks 1 (north) and 2 (south); bikes 1 and 2 at dock 1, 3 at dock 2, and 4 at none. */
export function useRental(engine: (typeof ENGINES)[number]): Rental {
  const rental = {
    api: (options) => clientOf(createApi({ classes: [Bike, Dock, Badge], store: rental.store, ...options })),
  } as Rental;
  beforeAll(async () => {
    if (engine === 'memory') return;
    rental.database = await startDatabase(engine, schemas());
  });
  afterAll(() => rental.database?.close());
  beforeEach(async () => {
    await rental.database?.empty();
    const store = (rental.store = rental.database
      ? typeormStore(rental.database.source)
      : memoryStore([{ type: Dock, mappedBy: { bikes: 'dock' } }, { type: Bike, unique: ['name'] }, Badge]));
    await store.insert(Dock, { name: 'Quay', operator: 'north' });
    await store.insert(Dock, { name: 'Park', operator: 'south' });
    for (const [name, rent, dock] of [
      ['Ant', 9, 1],
      ['Bee', 7, 1],
      ['Cat', 7, 2],
      ['Dog', 3, null],
    ]) {
      await store.insert(Bike, { name, rent, dock, motto: name === 'Dog' ? null : `Go ${name}`, lockCode: '1234' });
    }
  });
  return rental;
}

export interface Answer {
  status: number;
  headers: Headers;
  text: string;
  /** Undefined unless the response is JSON. */
  body: any;
}

/** Sends `METHOD /path`. A body that is no string goes as JSON. */
export type Client = (line: string, body?: unknown, headers?: Record<string, string>) => Promise<Answer>;

export function clientOf(handler: (request: Request) => Promise<Response>, origin = 'http://api.test'): Client {
  return async (line, body, headers) => {
    const [method, path] = line.split(' ');
    const content = body === undefined || typeof body === 'string' ? body : JSON.stringify(body);
    const all = { ...(content === undefined ? {} : { 'content-type': 'application/json' }), ...headers };
    const response = await handler(new Request(origin + path, { method, headers: all, body: content }));
    const text = await response.text();
    const isJson = text !== '' && response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
  };
}

/** A class of its own for one spec, with a few rows in memory. */
export function notes<Context>(definition: Definition<any>, options: Partial<ApiOptions<Context>> = {}): Api {
  class Note {
    id = 0;
    slug = '';
    text = '';
  }
  define(Note, definition);
  const rows = [
    { slug: 'X/9', text: 'one' },
    { slug: 'a/b?c/d', text: 'two' },
    { slug: 'plain', text: 'three' },
  ];
  return createApi({ classes: [Note], store: memoryStore([{ type: Note, rows }]), ...options });
}
