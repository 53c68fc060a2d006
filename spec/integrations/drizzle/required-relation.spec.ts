import { createApi } from 'represent-hal/api';
import { drizzleStore, tableShape } from 'represent-hal/drizzle';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { clientOf } from '../../api/rental.js';
import { buildersFor, ENGINES, startDatabase, type TestDatabase } from './databases.js';

describe.each(ENGINES)('a foreign key that is not null, on %s', (engine) => {
  const { table, id, text, integer } = buildersFor(engine);
  const users = table('users', { id: id(), name: text() });
  const posts = table('posts', {
    id: id(),
    authorId: integer()
      .notNull()
      .references(() => users.id),
  });
  let database: TestDatabase;
  beforeAll(async () => void (database = await startDatabase(engine, { users, posts })));
  afterAll(() => database.close());

  it.each(['author', 'writer'])('may be given as the relation %s', async (relation) => {
    const User = tableShape(users, { name: 'User', routes: [{ crud: '/users' }] });
    const properties = { [relation]: { type: () => User, embedded: true } };
    const Post = tableShape(posts, { name: 'Post', routes: [{ crud: '/posts' }], properties } as object);
    const store = drizzleStore(database.db, [User, Post]);
    const send = clientOf(createApi({ classes: [User, Post], store }));
    const { id: authorId } = (await send('POST /users', { name: 'Ann' })).body;
    for (const input of [{ [relation]: `/users/${authorId}` }, { authorId }]) {
      expect(await send('POST /posts', input)).toMatchObject({ status: 201, body: { authorId } });
    }
    expect(await send('POST /posts', {})).toMatchObject({ status: 422, body: { issues: [{ code: 'required' }] } });
  });
});
