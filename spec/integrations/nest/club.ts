// An application as the documentation of NestJS teaches it. The spec compiles it as `nest build` does.
import { Body, Controller, Delete, Get, Module, Patch, Post, UsePipes, ValidationPipe } from '@nestjs/common';
import {
  ApiCreatedResponse,
  ApiExtraModels,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiProperty,
  ApiPropertyOptional,
  getSchemaPath,
  PartialType,
} from '@nestjs/swagger';
import { Expose, Transform, Type } from 'class-transformer';
import { IsEmail, IsIn, IsInt, IsOptional, Min, MinLength, ValidateNested } from 'class-validator';
import { define, HalSerializer, listOf, paginate } from 'represent-hal';
import type { Paging } from 'represent-hal/http';
import { Hal, HalBody, HalModule, HalPaging } from 'represent-hal/nest';

class Locker {
  @ApiProperty() number: number = 12;
  @ApiProperty() combination: string = '0420';
}
define(Locker, { links: [{ rel: 'self', href: '/lockers/{number}' }], properties: { combination: { hide: true } } });

class Member {
  @ApiProperty() id: number = 1;
  @ApiProperty({ description: 'As on the card.', example: 'Kim' }) name: string = 'Kim';
  @ApiProperty({ enum: ['junior', 'senior'] }) tier: string = 'junior';
  @ApiProperty({ type: Date, nullable: true }) left: Date | null = null;
  @ApiProperty({ type: [String] }) sports: string[] = ['judo'];
  @ApiProperty() pin: string = '7731';
  @ApiProperty() arrears: number = 30;
  @ApiProperty({ type: () => [Locker] }) lockers: Locker[] = [new Locker()];
  @ApiPropertyOptional({ type: () => Locker }) spare?: Locker = new Locker();
}
define(Member, {
  links: [{ rel: 'self', href: '/members/{id}' }],
  properties: {
    name: { name: 'full_name' },
    pin: { hide: true },
    arrears: { views: ['staff'] },
    lockers: { embedded: true },
  },
});

class Result {
  @ApiProperty({ type: 'integer' }) place: number = 1;
  @ApiProperty({ type: [[Number]] }) sets: number[][] = [[6, 4]];
  @ApiProperty({ oneOf: [{ type: 'string' }, { type: 'number' }] }) court: string | number = 2;
  @ApiProperty({ type: 'object', additionalProperties: { type: 'number', minimum: 0 } }) aces: Record<string, number> =
    { kim: 3 };
  @ApiProperty({
    type: 'object',
    properties: { by: { type: 'string', nullable: true }, for: { $ref: getSchemaPath(Member) } },
  })
  signed: object = { by: null };
  @ApiProperty() get won(): boolean {
    return this.place === 1;
  }
}

class Phone {
  @ApiProperty() @MinLength(5) digits: string;
  verified = false;
}

class Application {
  @ApiProperty({ format: 'email' })
  @Transform(({ value }) => value?.trim())
  @IsEmail()
  email: string;

  @ApiPropertyOptional({ minimum: 8 }) @IsOptional() @IsInt() @Min(8) age?: number;

  @ApiPropertyOptional({ type: [Phone] }) @ValidateNested({ each: true }) @Type(() => Phone) phones?: Phone[];

  approved = false;
}

class Amendment extends PartialType(Application) {}

class Team {
  @ValidateNested({ each: true }) @Type(() => Phone) byRole?: Map<string, Phone>;
  @ValidateNested({ each: true }) @Type(() => Phone) spares?: Set<Phone>;
  @Expose() @Transform(({ value }) => value ?? 'open') @IsIn(['open', 'youth']) league: string;
}

class Note {
  text = '';
}

const seen = (body: object) => ({ type: body.constructor.name, body: JSON.parse(JSON.stringify(body)) });

@Hal()
@Controller('members')
class Members {
  @Get()
  @ApiOkResponse({ type: [Member] })
  list(@HalPaging({ maxLimit: 50 }) paging: Paging) {
    return paginate([new Member()], { ...paging, rel: 'people', total: 1 });
  }

  @Get('one')
  @ApiOkResponse({ type: Member, description: 'The member.' })
  @ApiNotFoundResponse({ description: 'Nobody has this id.' })
  async one() {
    return new Member();
  }

  @Get('staff')
  @Hal({ view: 'staff' })
  forStaff(): Member {
    return new Member();
  }

  @Get('result')
  result(): Result {
    return new Result();
  }

  @Get('wrapped')
  @ApiExtraModels(Member)
  @ApiOkResponse({ schema: { type: 'object', properties: { winner: { $ref: getSchemaPath(Member) } } } })
  wrapped() {
    return { winner: new Member() };
  }

  @Post()
  @ApiCreatedResponse({ description: 'Accepted.' })
  apply(@HalBody(Application) application: Application) {
    return seen(application);
  }

  @Post('many')
  applyAll(@HalBody(listOf(() => Application)) applications: Application[]) {
    return { count: applications.length };
  }

  @Patch()
  amend(@HalBody(Amendment) amendment: Amendment) {
    return seen(amendment);
  }

  @Post('teams')
  enter(@HalBody(Team) { byRole, spares, league }: Team) {
    return { coach: byRole && seen(byRole.get('coach')), spares: spares && [...spares.values()].map(seen), league };
  }

  @Post('notes')
  note(@HalBody(Note) note: Note) {
    return seen(note);
  }

  @Post('checked')
  @UsePipes(ValidationPipe)
  checked(@HalBody(Application) application: Application) {
    return seen(application);
  }

  @Delete()
  async leave(): Promise<void> {}
}

@Controller('plain')
class Plain {
  @Post()
  @ApiCreatedResponse({ type: Phone })
  echo(@Body() phone: Phone) {
    return phone;
  }
}

@Module({ imports: [HalModule.forRoot(new HalSerializer())], controllers: [Members, Plain] })
export class Club {}
