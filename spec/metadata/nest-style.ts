import { IsBoolean, IsDateString, IsInt, IsNumberString, IsString, IsUUID } from 'class-validator';
import { Hide, Property } from 'represent-hal';

export class Address {
  @Property() street!: string;
  @Hide() verified!: boolean;
}

export class Unmarked {
  note!: string;
}

export class Customer {
  @IsBoolean() active!: boolean;
  @IsString() zip!: string;
  @Property() credit!: number;
  @Property() since!: Date;
  @Property() tags!: string[];
  @Property() address!: Address;
  @Property() extra!: Unmarked;
  @Property() either!: string | number;
  @Property({ type: 'string' }) code!: number;
  @Property({ deserialize: (text) => String(text).length }) size!: number;
}

export class Signup {
  @IsDateString() born!: Date;
  @IsNumberString() floor!: number;
  @IsUUID() home!: Address;
  @IsInt() work!: Address;
  @IsString({ each: true }) tags!: string[];
}
