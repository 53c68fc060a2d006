import 'reflect-metadata';
import {
  Catch,
  ClassSerializerInterceptor,
  ConflictException,
  Controller,
  Module,
  Post,
  SerializeOptions,
  UseInterceptors,
  type ArgumentsHost,
  type ModuleMetadata,
} from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE, NestFactory, Reflector } from '@nestjs/core';
import { Exclude, Expose } from 'class-transformer';
import type { Response } from 'express';
import { define, HalSerializer } from 'represent-hal';
import { useClassTransformer } from 'represent-hal/class-transformer';
import { HttpError } from 'represent-hal/http';
import { Hal, HalBody, HalModule, type HalOptions } from 'represent-hal/nest';
import { expect, it, onTestFinished } from 'vitest';

class User {
  name = '';
  password = 'secret';
}
Exclude()(User.prototype, 'password');

const serializer = new HalSerializer();
const root = (options: HalOptions = {}) => [HalModule.forRoot(serializer, { debug: true, onError() {}, ...options })];

async function post(metadata: ModuleMetadata, handle: (user: User) => unknown, decorator?: MethodDecorator) {
  class Users {
    add(user: User) {
      return handle(user);
    }
  }
  const descriptor = Object.getOwnPropertyDescriptor(Users.prototype, 'add')!;
  HalBody(User)(Users.prototype, 'add', 0);
  Post()(Users.prototype, 'add', descriptor);
  decorator?.(Users.prototype, 'add', descriptor);
  Hal()(Users);
  Controller()(Users);
  class Root {}
  Module({ imports: root(), controllers: [Users], ...metadata })(Root);
  const app = await NestFactory.create(Root, { logger: false, abortOnError: false });
  onTestFinished(() => app.close());
  await app.listen(0, '127.0.0.1');
  const init = { method: 'POST', headers: { 'content-type': 'application/hal+json' }, body: '{"name":"kim"}' };
  return (await fetch(await app.getUrl(), init)).json();
}

it('takes its serializer and options from an async factory', async () => {
  class Settings {}
  Module({ providers: [{ provide: 'base', useValue: '/v2' }], exports: ['base'] })(Settings);
  const useFactory = async (baseUrl: string) => ({ serializer, baseUrl });
  const imports = [HalModule.forRootAsync({ imports: [Settings], inject: ['base'], useFactory })];
  const body = await post({ imports }, () => ({ _links: { self: { href: '/a' } } }));
  expect(body).toEqual({ _links: { self: { href: '/v2/a' } } });
});

it("lets the application's own global filters go first", async () => {
  class Own {
    catch(_: unknown, host: ArgumentsHost) {
      host.switchToHttp().getResponse<Response>().status(400).json({ own: true });
    }
  }
  Catch(RangeError)(Own);
  const providers = [{ provide: APP_FILTER, useClass: Own }];
  expect(await post({ providers }, () => Promise.reject(new RangeError()))).toEqual({ own: true });
  expect(await post({ providers }, () => Promise.reject(new ConflictException()))).toMatchObject({ code: 'conflict' });
});

it('hands global pipes the instance', async () => {
  const providers = [{ provide: APP_PIPE, useValue: { transform: (value: unknown) => value instanceof User } }];
  expect(await post({ providers }, (seen) => ({ seen }))).toEqual({ seen: true });
});

it("keeps the members of an exception's response", async () => {
  const exception = new ConflictException({ message: 'Taken.', code: 'name_taken', free: ['kim2'] });
  expect(await post({}, () => Promise.reject(exception))).toEqual({
    type: 'about:blank',
    title: 'Conflict',
    status: 409,
    detail: 'Taken.',
    code: 'name_taken',
    free: ['kim2'],
  });
});

it('gives mapError the exception as thrown', async () => {
  const imports = root({ mapError: (error) => (error instanceof ConflictException ? new HttpError(423) : undefined) });
  expect(await post({ imports }, () => Promise.reject(new ConflictException()))).toMatchObject({ status: 423 });
});

it('never sends what ClassSerializerInterceptor would have left out', async () => {
  const providers = [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }];
  const refusal = (words: string) => ({ status: 500, detail: expect.stringContaining(words) });
  expect(await post({ providers }, (user) => user)).toMatchObject(refusal('Call useClassTransformer()'));
  useClassTransformer();
  expect(await post({ providers }, (user) => user)).toEqual({ name: 'kim' });
  const inner = UseInterceptors(ClassSerializerInterceptor);
  expect(await post({}, (user) => user, inner)).toMatchObject(refusal('On Users.add, ClassSerializerInterceptor runs'));
});

it('writes plain rows by the type of @SerializeOptions', async () => {
  useClassTransformer();
  const providers = [{ provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor }];
  const typed = SerializeOptions({ type: User });
  expect(await post({ providers }, (user) => ({ ...user }), typed)).toEqual({ name: 'kim' });
  expect(await post({ providers }, (user) => [{ ...user }], typed)).toEqual({
    _embedded: { items: [{ name: 'kim' }] },
  });
});

it('never sends what only the options of ClassSerializerInterceptor hide', async () => {
  class Card {
    holder = 'Mo';
    _pin = '0420';
  }
  Expose()(Card.prototype, 'holder');
  const refusal = (option) => ({
    status: 500,
    detail: expect.stringContaining(`Card._pin, which ClassSerializerInterceptor hides by its option '${option}'`),
  });
  const hiding = [{ strategy: 'excludeAll' }, { excludeExtraneousValues: true }, { excludePrefixes: ['_'] }];
  const globally = (options) => ({
    providers: [{ provide: APP_INTERCEPTOR, useValue: new ClassSerializerInterceptor(new Reflector(), options) }],
  });
  useClassTransformer();
  for (const options of hiding) {
    const expected = refusal(Object.keys(options)[0]);
    expect(await post(globally(options), () => ({ cards: [new Card()] }))).toMatchObject(expected);
    const rows = () => [{ ...new Card() }];
    expect(await post(globally({}), rows, SerializeOptions({ ...options, type: Card }))).toMatchObject(expected);
    expect(await post(globally(options), (user) => user)).toEqual({ name: 'kim' });
  }

  useClassTransformer({ strategy: 'excludeAll' });
  onTestFinished(() => useClassTransformer());
  expect(await post(globally(hiding[0]), () => new Card())).toEqual({ holder: 'Mo' });
  useClassTransformer();
  define(Card, { properties: { _pin: { name: 'pin' } } });
  for (const options of hiding) {
    expect(await post(globally(options), () => new Card())).toEqual({ holder: 'Mo', pin: '0420' });
  }
});
