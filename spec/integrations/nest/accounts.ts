import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
import { IsBoolean, IsString } from 'class-validator';
import { Define, ExclusionPolicy, Hide, Show } from 'represent-hal';

export class Account {
  @IsString() name!: string;
  @IsBoolean() admin!: boolean;
  @Hide() pin!: string;
}

export class Consent {
  @IsBoolean() agreed!: boolean;
}

export class Omitting extends OmitType(Account, ['admin', 'pin']) {}
export class Picking extends PickType(Account, ['name']) {}
export class Nesting extends PartialType(OmitType(Account, ['admin', 'pin'])) {}
export class Joining extends IntersectionType(Consent, Picking) {}

@Define({ extends: Account })
export class Extending extends PartialType(Picking) {}

@ExclusionPolicy('all')
export class Badge {
  @Show() label!: string;
  @IsString() serial!: string;
}

export class Mixing extends IntersectionType(Consent, Badge) {}
