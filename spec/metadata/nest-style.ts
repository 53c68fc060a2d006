import { IsBoolean, IsString } from 'class-validator';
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
