import { define, shape } from 'represent-hal';
import { ObjectManager, StaleRevisionError, scopedStore, type Store } from 'represent-hal/store';
import { typeormStore } from 'represent-hal/typeorm';
import { DataSource, EntitySchema } from 'typeorm';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { Author, Book, Tag, where } from '../../store/contract.js';
import { ENGINES, librarySchemas, startDatabase, type TestDatabase } from './databases.js';

class Team {
  id = 0;
  name?: string;
  password = '';
  created?: Date;
  members?: Member[];
  badge?: Badge | null;
}
class Member {
  id = 0;
  teamId = 0;
  // With no field of its own, the accessor of the lazy relation is in effect.
  declare team?: Team;
  left?: Date | null;
}
class Badge {
  code = '';
  team?: Team | null;
}
const Note = shape<{ id: number; text: string }>()({
  name: 'Note',
  properties: { id: { type: 'integer' }, text: { type: 'string' } },
});

const id = { type: Number, primary: true, generated: true } as const;
const schemas = () => [
  ...librarySchemas(),
  new EntitySchema<any>({
    name: 'Team',
    target: Team,
    columns: {
      id,
      name: { type: String, length: 8 },
      password: { type: String, select: false },
      created: { type: Date, createDate: true, precision: 6 },
    },
    checks: [{ expression: `"name" <> 'bad'` }],
    relations: {
      members: { type: 'one-to-many', target: 'Member', inverseSide: 'team' },
      badge: { type: 'one-to-one', target: 'Badge', inverseSide: 'team' },
    },
  }),
  new EntitySchema<any>({
    name: 'Member',
    target: Member,
    columns: { id, teamId: { type: Number }, left: { type: Date, nullable: true, deleteDate: true } },
    relations: { team: { type: 'many-to-one', target: 'Team', inverseSide: 'members', nullable: false, lazy: true } },
  }),
  new EntitySchema<any>({
    name: 'Badge',
    target: Badge,
    columns: { code: { type: String, primary: true } },
    relations: { team: { type: 'one-to-one', target: 'Team', inverseSide: 'badge', joinColumn: true } },
  }),
  new EntitySchema<any>({ name: 'Note', columns: { id, text: { type: String } } }),
];
define(Badge, { id: 'code' });

describe.each(ENGINES)('the TypeORM store on %s', (engine) => {
  let database: TestDatabase, store: Store;
  beforeAll(async () => {
    database = await startDatabase(engine, schemas());
    // TypeORM makes no checks for MariaDB.
    if (engine === 'MariaDB') await database.source.query("ALTER TABLE team ADD CHECK (name <> 'bad')");
  });
  afterAll(() => database.close());
  beforeEach(async () => {
    await database.empty();
    store = typeormStore(database.source);
    for (const name of ['red', 'blue']) await store.insert(Team, { name, password: 'hunter2' });
    await store.insert(Member, { team: 1 });
  });

  async function statementsOf(work: () => Promise<unknown>): Promise<string[]> {
    database.statements.length = 0;
    await work();
    return [...database.statements];
  }

  it('runs as many queries for a large page as for a small one', async () => {
    for (let count = 1; count <= 12; count++) {
      const [author, tag] = [await store.insert(Author, { name: 'Ann' }), await store.insert(Tag, { label: 'sea' })];
      await store.insert(Book, { title: 'Tides', author: author.object.id, tags: [tag.object.id] });
    }
    const load = { author: { books: {} }, tags: {} };
    const scoped = scopedStore(store, (type) => (type === Tag ? { label: 'sea' } : undefined));
    const counts = [];
    for (const limit of [1, 12]) {
      for (const one of [store, scoped])
        counts.push((await statementsOf(() => one.list(Book, { limit, load }))).length);
    }
    expect(counts).toEqual([4, 5, 4, 5]);
    expect(await statementsOf(() => store.list(Book, { count: true }))).toHaveLength(2);
  });

  it('passes text as parameters only, and takes names from the metadata only', async () => {
    const text = "x'); DROP TABLE team; -- :n0 $1 ?";
    const statements = await statementsOf(async () => {
      const { object } = await store.insert(Author, { name: text });
      const criteria = [where('name', 'eq', text), where('name', 'contains', text), where('name', 'gte', text)];
      expect((await store.list(Author, { where: criteria })).rows).toMatchObject([{ object }]);
    });
    expect(statements.join()).not.toContain('DROP');
    for (const query of [{ sort: [{ property: text }] }, { where: [where(text, 'eq', 1)] }, { load: { [text]: {} } }]) {
      await expect(store.list(Author, query)).rejects.toMatchObject({ code: 'invalid_query' });
    }
    await expect(store.update(Team, 1, { name: () => 'password' })).rejects.toMatchObject({ code: 'invalid_query' });
  });

  it('compares with values that a column cannot hold', async () => {
    const count = async (...criterion: Parameters<typeof where>) =>
      (await store.list(Team, { where: [where(...criterion)] })).rows.length;
    const { created } = (await store.find(Team, 1))!.object;
    expect([await count('id', 'gt', 1.5), await count('id', 'lt', 1e12), await count('name', 'eq', 'a\0')]).toEqual([
      1, 2, 0,
    ]);
    expect([await count('created', 'eq', 'soon'), await count('created', 'gte', created)]).toEqual([0, 2]);
  });

  it('rolls a row back when its relation cannot be written', async () => {
    const before = await store.find(Team, 1);
    await expect(store.update(Team, 1, { name: 'green', members: [] })).rejects.toMatchObject({
      code: 'reference_conflict',
    });
    expect(await store.find(Team, 1)).toEqual(before);
  });

  it('keeps a failing write apart from those that run beside it', async () => {
    const names = ['a', 'bad', 'b', 'bad', 'c'];
    await Promise.allSettled(names.map((name) => store.insert(Team, { name })));
    expect((await store.list(Team)).rows.map((row) => row.object.name).sort()).toEqual(['a', 'b', 'blue', 'c', 'red']);
  });

  it('reports refused values as invalid input', async () => {
    await expect(store.insert(Team, {})).rejects.toMatchObject({
      issues: [{ path: 'name', code: 'required', message: 'Team.name must have a value.' }],
    });
    await expect(store.update(Team, 1, { name: 'bad' })).rejects.toThrow(
      'Team has a value that the database does not accept.',
    );
  });

  it('does not take the initial values of fields for stored ones', async () => {
    const { object } = await store.update(Team, 1, { name: 'green' });
    expect([object.password, object.members]).toEqual([undefined, undefined]);
    expect(await database.source.query('SELECT password FROM team WHERE id = 1')).toEqual([{ password: 'hunter2' }]);
    expect((await store.find(Team, 1, { load: { members: {} } }))!.object.members).toHaveLength(1);
  });

  it('gives a lazy relation as a plain value, and never loads it behind the scenes', async () => {
    expect((await store.find(Member, 1))!.object.team).toBeUndefined();
    const { object } = await store.update(Member, 1, { team: 2 }, { load: { team: {} } });
    expect(object).toMatchObject({ teamId: 2, team: { name: 'blue' } });
    expect(Object.keys(object).sort()).toEqual(['id', 'left', 'team', 'teamId']);
  });

  it('holds a foreign key to the scope of its relation, and the other way round', async () => {
    for (const filter of [{ team: 1 }, { teamId: 1 }]) {
      const scoped = scopedStore(store, (type) => (type === Member ? filter : undefined));
      for (const values of [{ team: 2 }, { teamId: 2 }]) {
        await expect(scoped.update(Member, 1, values)).rejects.toMatchObject({ code: 'out_of_scope' });
      }
      expect((await scoped.insert(Member, {})).object.teamId).toBe(1);
    }
  });

  it('writes a one-to-one relation from both sides, on an id that the caller chooses', async () => {
    await store.insert(Badge, { code: 'a/1', team: 1 });
    await store.insert(Badge, { code: 'b' });
    await expect(store.insert(Badge, { code: 'b' })).rejects.toMatchObject({ code: 'unique_conflict' });
    expect((await store.update(Team, 1, { badge: 'b' }, { load: { badge: {} } })).object.badge!.code).toBe('b');
    expect((await store.find(Badge, 'a/1', { load: { team: {} } }))!.object.team).toBeNull();
  });

  it('removes softly where there is a delete date', async () => {
    await store.remove(Member, 1);
    expect((await store.find(Team, 1, { load: { members: {} } }))!.object.members).toEqual([]);
    expect([await store.find(Member, 1), await database.source.query('SELECT id FROM member')]).toEqual([
      null,
      [{ id: 1 }],
    ]);
  });

  it('keeps the rows of a shape in the entity schema of its name', async () => {
    await store.insert(Note, { text: 'one' });
    expect((await store.update(Note, 1, { text: 'two' })).object).toStrictEqual({ id: 1, text: 'two' });
  });

  it('lets an object manager insert a row whose link is required', async () => {
    const manager = new ObjectManager(store);
    const team = Object.assign(new Team(), { name: 'green', members: [new Member()] });
    manager.persist(team);
    await manager.flush();
    expect(team.members).toMatchObject([{ id: 2, teamId: 3 }]);
    expect(await statementsOf(() => manager.flush())).toEqual([]);
  });

  it('lets an object manager take what was assigned to a lazy relation, and refuses a promise', async () => {
    const manager = new ObjectManager(store);
    const team = await manager.find(Team, 2);
    const member = Object.assign(new Member(), { team });
    manager.persist(member);
    await manager.flush();
    expect(member.teamId).toBe(2);
    const pending = Object.assign(new Member(), { team: Promise.resolve(team) });
    await expect(async () => (manager.persist(pending), manager.flush())).rejects.toThrow(
      'Member.team holds a promise',
    );
  });

  it('runs subscribers', async () => {
    const heard: string[] = [];
    const hear = (name: string) => () => void heard.push(name);
    database.source.subscribers.push({
      beforeInsert: ({ entity }) => void (entity.name = entity.name.toUpperCase()),
      beforeUpdate: hear('update'),
      afterRemove: hear('remove'),
    });
    try {
      const { object } = await store.insert(Team, { name: 'green' });
      await store.update(Team, object.id, { name: 'x' });
      await store.remove(Team, object.id);
      expect([object.name, heard]).toEqual(['GREEN', ['update', 'remove']]);
    } finally {
      database.source.subscribers.pop();
    }
  });

  it('notices a change made by other code, even to a column that is not selected', async () => {
    const { revision } = (await store.find(Team, 1))!;
    await database.source.query("UPDATE team SET password = 'other' WHERE id = 1");
    await expect(store.update(Team, 1, { name: 'x' }, { revision })).rejects.toBeInstanceOf(StaleRevisionError);
  });

  it('agrees on revisions with another process, unless that would let anyone compute them', async () => {
    const other = await database.connectAgain();
    const agree = async (options: { secret?: string }) => {
      const rows = [
        await typeormStore(database.source, options).find(Team, 1),
        await typeormStore(other, options).find(Team, 1),
      ];
      return rows[0]!.revision === rows[1]!.revision;
    };
    expect([await agree({ secret: 'shared' }), await agree({})]).toEqual([true, engine === 'PostgreSQL']);
  });
});

it('refuses a data source that is not initialized', () => {
  expect(() => typeormStore(new DataSource({ type: 'sqljs' }))).toThrow('needs a data source that is initialized');
});
