import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { expect, it, onTestFinished } from 'vitest';
import { importCompiled } from './compiled.js';

const PROGRAM = `
import { Controller, Get, Module } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import { HalSerializer } from 'represent-hal';
import { useClassTransformer } from 'represent-hal/class-transformer';
import { Hal, HalModule } from 'represent-hal/nest';

const ms = Transform(({ value }) => value.getTime(), { toPlainOnly: true });
class Role {
  @ApiProperty() name: string = 'guard';
}
class Shift {
  @ApiProperty({ description: 'Start.' }) @ms from: Date = new Date(0);
  @ApiProperty() @Type(() => Date) @ms to: Date = new Date(0);
  @ApiProperty({ type: Number }) @ms paid: Date = new Date(0);
  @ApiProperty() @Transform(({ value }) => new Date(value), { toClassOnly: true }) seen: Date = new Date(0);
  @ApiProperty() @Transform(({ value }) => value.name) role: Role = new Role();
  @ApiProperty() @Transform(({ value }) => value.trim()) post: string = 'gate';
}

@Controller()
class Shifts {
  @Hal() @Get() one(): Shift {
    return new Shift();
  }
}

useClassTransformer();
@Module({ imports: [HalModule.forRoot(new HalSerializer())], controllers: [Shifts] })
export class Rota {}
`;

it('does not describe a date or an object that a @Transform replaces', async () => {
  const app = await NestFactory.create((await importCompiled(PROGRAM)).Rota, { logger: ['error'] });
  onTestFinished(() => app.close());
  await app.init();
  const { schemas } = SwaggerModule.createDocument(app, new DocumentBuilder().build()).components;
  expect((schemas.ShiftHal as any).properties).toEqual({
    from: { description: 'Start.' },
    to: {},
    paid: { type: 'number' },
    seen: { type: 'string', format: 'date-time' },
    role: {},
    post: { type: 'string' },
  });
});
