import { UnprocessableEntityException, ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { useClassTransformer } from 'represent-hal/class-transformer';
import { describe, expect, it } from 'vitest';
import { startClub, TARGETS } from './compiled.js';

const email = 'kim@club.example';

// In this order, since the bridge cannot be turned off again.
describe.each(['without', 'with'])('%s the bridge to class-transformer', (bridge) => {
  describe.each(TARGETS)('a @HalBody compiled to %s', (target) => {
    async function club(options?: ValidationPipeOptions) {
      const app = await startClub(target, ...(options ? [new ValidationPipe(options)] : []));
      if (bridge === 'with') useClassTransformer();
      return async (body: unknown, path = '', method = 'POST') => {
        const xml = typeof body === 'string';
        const headers = { 'content-type': `application/hal+${xml ? 'xml' : 'json'}` };
        const init = { method, headers, body: xml ? body : JSON.stringify(body) };
        return (await fetch(`${await app.getUrl()}/members${path}`, init)).json();
      };
    }

    it("is checked by the rules of its class, at every depth, and refused in the pipe's words", async () => {
      const send = await club({});
      const detail = 'email must be an email\nage must not be less than 8';
      expect(await send({ email: 'kim', age: 7 })).toMatchObject({ status: 400, detail });
      expect(await send('<resource><email>kim</email><age>7</age></resource>')).toMatchObject({ status: 400, detail });
      expect(await send({})).toMatchObject({ status: 400, detail: 'email must be an email' });
      expect(await send({ email, phones: [{ digits: '1' }] })).toMatchObject({
        detail: 'phones.0.digits must be longer than or equal to 5 characters',
      });
      expect(await send([{ email }, { email: 'mo' }], '/many')).toMatchObject({ status: 400 });
      expect(await send({ age: 7 }, '', 'PATCH')).toMatchObject({ detail: 'age must not be less than 8' });
    });

    it('reaches the method as the instance that was checked', async () => {
      const send = await club({ stopAtFirstError: true });
      const accepted = { type: 'Application', body: { email, age: 9, approved: false } };
      expect(await send({ email: ` ${email} `, age: 9 })).toEqual(accepted);
      expect(await send(`<resource><email>${email}</email><age>9</age></resource>`)).toEqual(accepted);
      expect(await send({ age: 9 }, '', 'PATCH')).toEqual({ type: 'Amendment', body: { age: 9, approved: false } });
    });

    it('is checked inside a Map and a Set', async () => {
      const send = await club({ whitelist: true });
      const [short, long] = [{ digits: '1' }, { digits: '12345' }];
      expect(await send({ byRole: { coach: short } }, '/teams')).toMatchObject({
        status: 400,
        detail: expect.stringContaining('byRole.coach.digits'),
      });
      expect(await send({ spares: [short] }, '/teams')).toMatchObject({
        status: 400,
        detail: expect.stringContaining('spares.0.digits'),
      });
      const phone = { type: 'Phone', body: { ...long, verified: false } };
      expect(await send({ byRole: { coach: long }, spares: [long], league: 'youth' }, '/teams')).toEqual({
        coach: phone,
        spares: [phone],
        league: 'youth',
      });
    });

    it('gets the fallback that an exposed transform supplies', async () => {
      const send = await club({});
      expect(await send({}, '/teams')).toEqual({ league: 'open' });
    });

    it('keeps the initial value of a field with no rule under whitelist', async () => {
      const send = await club({ whitelist: true, transform: true });
      expect((await send({ email, approved: true, phones: [{ digits: '12345', verified: true }] })).body).toEqual({
        email,
        approved: false,
        phones: [{ digits: '12345', verified: false }],
      });
      expect((await send({ text: 'A class with no rules.' }, '/notes')).body).toEqual({
        text: 'A class with no rules.',
      });
    });

    it('loses an unknown member under whitelist', async () => {
      const send = await club({ whitelist: true });
      expect(await send({ email, nickname: 'k' })).toEqual({ type: 'Application', body: { email, approved: false } });
    });

    it('is refused under forbidNonWhitelisted only for what the body has', async () => {
      const send = await club({ whitelist: true, forbidNonWhitelisted: true });
      expect(await send({ email, _links: { self: { href: '/members/1' } } })).toMatchObject({ type: 'Application' });
      expect(await send({ email, approved: true })).toMatchObject({ detail: 'property approved should not exist' });
      expect(await send({ email, nickname: 'k' })).toMatchObject({
        status: 400,
        detail: 'property nickname should not exist',
      });
    });

    it("is refused with the pipe's own exception", async () => {
      const exceptionFactory = (errors) => new UnprocessableEntityException({ errors });
      const send = await club({ exceptionFactory, validationError: { target: false, value: false } });
      expect((await send({ email: 'kim' })).errors).toEqual([
        { property: 'email', children: [], constraints: { isEmail: 'email must be an email' } },
      ]);
    });

    it('is checked only where a pipe applies', async () => {
      const send = await club();
      expect(await send({ email: 'kim' })).toMatchObject({ type: 'Application' });
      expect(await send({ email: 'kim' }, '/checked')).toMatchObject({ status: 400 });
    });
  });
});
