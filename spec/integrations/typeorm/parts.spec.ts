import { define } from 'represent-hal';
import {
  BeforeRemove,
  BeforeUpdate,
  ChildEntity,
  Column,
  Entity,
  EntitySchema,
  ManyToOne,
  PrimaryGeneratedColumn,
  TableInheritance,
} from 'typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Client } from '../../api/rental.js';
import { ENGINES, startDatabase, type TestDatabase } from './databases.js';
import { entity, id, serve } from './served.js';

const text = { type: String, nullable: true } as const;

describe.each(ENGINES)('parts of entities on %s', (engine) => {
  const Town = entity('Town', { columns: { id, name: text, version: { type: Number, version: true } } });
  const town = { type: 'many-to-one', target: 'Town', joinColumn: { name: 'town' } } as const;
  const place = new EntitySchema<any>({
    name: 'Place',
    columns: { street: text, floor: { type: Number, default: 1 } },
    relations: { town },
  });
  const Shop = entity('Shop', { columns: { id }, embeddeds: { place: { schema: place, prefix: false } } });

  const part = { type: Number, nullable: true } as const;
  const Seat = entity(
    'Seat',
    { columns: { hall: { type: Number, primary: true }, chair: { type: Number, primary: true } } },
    { id: ['hall', 'chair'] },
  );
  const joinColumn = ['hall', 'chair'].map((name) => ({ name, referencedColumnName: name }));
  const Ticket = entity(
    'Ticket',
    {
      columns: { id, name: text, hall: part, chair: part },
      relations: { seat: { type: 'many-to-one', target: 'Seat', joinColumn } },
    },
    { properties: { seat: { type: () => Seat, embedded: true } } },
  );

  class Animal {
    declare name: string;
  }
  class Dog extends Animal {
    shout() {
      this.name = this.name.toUpperCase();
    }
  }
  BeforeUpdate()(Dog.prototype, 'shout');
  BeforeRemove()(Dog.prototype, 'shout');
  class Cat extends Animal {}
  define(Animal, {
    routes: [{ crud: '/animals' }],
    discriminator: { field: 'kind', map: { dog: () => Dog, cat: () => Cat } },
  });
  class Kennel {}
  define<any>(Dog, { properties: { kennel: { type: () => Kennel, embedded: true } } });
  for (const target of [Animal, Kennel]) {
    Entity()(target);
    PrimaryGeneratedColumn()(target.prototype, 'id');
  }
  TableInheritance({ column: { name: 'kind', type: 'varchar' } })(Animal);
  for (const target of [Dog, Cat]) ChildEntity()(target);
  Column(text)(Animal.prototype, 'name');
  ManyToOne(() => Kennel)(Dog.prototype, 'kennel');

  let database: TestDatabase, send: Client;
  const shop = async () => (await database.source.query('SELECT street, floor, town FROM shop'))[0];

  beforeAll(async () => {
    database = await startDatabase(engine, [
      Town.schema,
      Shop.schema,
      Seat.schema,
      Ticket.schema,
      ...([Animal, Dog, Cat, Kennel] as any[]),
    ]);
    send = serve(database, Town, Shop, Seat, Ticket, Animal);
    for (const name of ['Ayr', 'Rye']) await send('POST /town', { name });
    await send('POST /shop', { place: { street: 'Quay', floor: 4, town: 1 } });
  });
  afterAll(() => database.close());

  it.each([[[1, 2]], [{ k: 1 }], [{ id: [2] }], [{ id: { a: 1 } }], ['2xyz']])(
    'refuses %j for a relation inside an embedded value',
    async (given) => {
      const body = { place: { town: given } };
      const answers = [await send('POST /shop', body), await send('PATCH /shop/1', body)];
      expect([...answers.map(({ status }) => status), (await shop()).town]).toStrictEqual([422, 422, 1]);
    },
  );

  it('writes such a relation by its key', async () => {
    const stored: unknown[] = [];
    for (const given of [2, null, { id: 1 }]) {
      await send('PUT /shop/1', { place: { street: 'Quay', floor: 4, town: given } });
      stored.push((await shop()).town);
    }
    expect(stored).toStrictEqual([2, null, 1]);
  });

  it('gives its default to a member that a PUT leaves out', async () => {
    expect((await send('PUT /shop/1', { place: { street: 'Mews' } })).status).toBe(200);
    expect(await shop()).toEqual({ street: 'Mews', floor: 1, town: 1 });
  });

  it("makes and shows a subclass without its sibling's relation", async () => {
    await database.source.query('INSERT INTO kennel (id) VALUES (7)');
    await send('POST /animals', { kind: 'dog', name: 'Rex', kennel: 7 });
    expect((await send('POST /animals', { kind: 'cat', name: 'Tom' })).status).toBe(201);
    const [dog, cat] = (await send('GET /animals')).body._embedded.animals;
    expect([dog._embedded.kennel.id, Object.keys(cat)]).toStrictEqual([7, ['kind', 'id', 'name', '_links']]);
  });

  it("runs a subclass's listeners for its own rows only", async () => {
    const answers = [await send('PATCH /animals/1', { name: 'Bo' }), await send('PATCH /animals/2', { name: 'Jo' })];
    expect(answers.map(({ body }) => body.name)).toStrictEqual(['BO', 'Jo']);
    expect((await send('DELETE /animals/2')).status).toBe(204);
  });

  it('keeps a link of several columns in a PUT, and refuses one that its columns contradict', async () => {
    for (const chair of [1, 2, 3]) await send('POST /seat', { hall: 1, chair });
    await send('POST /ticket', { seat: '/seat/1/1' });
    expect((await send('PUT /ticket/1', { name: 'a', seat: '/seat/1/1' })).body).toMatchObject({ hall: 1, chair: 1 });
    expect((await send('PATCH /ticket/1', { chair: 3, seat: '/seat/1/2' })).status).toBe(422);
    expect((await send('PATCH /ticket/1', { chair: 2, seat: '/seat/1/2' })).body.chair).toBe(2);
  });

  it('refuses a new version in a PATCH, and ignores an old one in a PUT', async () => {
    expect((await send('PATCH /town/2', { version: 9 })).status).toBe(422);
    expect((await send('PATCH /town/2', { name: 'Wye', version: 1 })).body.version).toBe(2);
    expect((await send('PUT /town/2', { name: 'Hay', version: 1 })).body).toMatchObject({ name: 'Hay', version: 3 });
  });
});
