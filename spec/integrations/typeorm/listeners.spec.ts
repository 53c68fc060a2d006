import { define } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { typeormStore } from 'represent-hal/typeorm';
import { BeforeUpdate, Column, DataSource, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { expect, it } from 'vitest';

class Login {
  id = 0;
  hash = '';
  password: string | undefined;
  digest() {
    if (this.password) this.hash = `#${this.password}`;
  }
}
Entity()(Login);
PrimaryGeneratedColumn()(Login.prototype, 'id');
Column('text')(Login.prototype, 'hash');
BeforeUpdate()(Login.prototype, 'digest');
define(Login, {
  routes: [{ crud: '/logins' }],
  properties: { hash: { hide: true }, password: { type: 'string', writeOnly: true } },
});

it('runs a listener when the only new value is no column', async () => {
  const source = await new DataSource({ type: 'sqljs', entities: [Login], synchronize: true }).initialize();
  const store = typeormStore(source);
  await store.insert(Login, { hash: '#old' });
  const { status } = await createApi({ classes: [Login], store })(
    new Request('http://localhost/logins/1', {
      method: 'PATCH',
      headers: { 'content-type': 'application/json' },
      body: '{"password":"new"}',
    }),
  );
  expect([status, (await store.find(Login, 1))?.object.hash]).toEqual([200, '#new']);
  await source.destroy();
});
