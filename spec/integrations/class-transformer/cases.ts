import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsInt } from 'class-validator';
import { dateOf, Link, Property } from 'represent-hal';

const Marked = (): PropertyDecorator => () => undefined;

@Exclude()
export class Teaser {
  @Expose() title = 'Tides';
}

@Link('self', '/books/{title}')
export class FullBook extends Teaser {
  @Expose() royalty = 'secret';
}

export class Shop {
  @Type(() => Teaser) book: Teaser = new FullBook();
}

export class Booking {
  guest!: string;
  @Type(() => Number) nights!: number;
  @IsInt() rooms!: number;
  @Marked() paid!: boolean;
  @Exclude() rate!: number;
  confirm(): void {}
}

export class Crate {
  weight!: number;
}

@Exclude()
export class Vault {
  gold = 1;
}

export class Ticket {
  @Expose() @Transform(({ value }) => value ?? 'basic') tier!: string;
  @Expose() @Transform(({ obj }) => `${obj.row}${obj.seat}`) place!: string;
  @Expose() @Transform(({ value }) => value.trim()) holder = 'nobody';
  @Expose({ name: 'pw', toPlainOnly: true }) password!: string;
  @Type(() => Date) at!: Date;
  @Type(() => Set) codes!: Set<string>;
  @Type(() => Buffer) scan!: Buffer;
}

export class Vessel {
  tons = 1;
}

export class Barge extends Vessel {}

export class Berth {
  @Type(() => Vessel, {
    discriminator: { property: 'kind', subTypes: [{ name: 3 as never, value: Barge }] },
    keepDiscriminatorProperty: true,
  })
  vessel!: Vessel;
}

export class Invoice {
  total = 5;
  @Exclude() margin!: number;
}

export class Receipt {
  paid = true;
}

const discriminator = {
  property: 'type',
  subTypes: [
    { name: 'invoice', value: Invoice },
    { name: 'receipt', value: Receipt },
  ],
};

export class Folder {
  @Type(() => Object, { discriminator }) top!: Invoice | Receipt;
  @Type(() => Object, { discriminator }) rest: (Invoice | Receipt)[] = [];
}

export class Visit {
  @Expose() from!: Date;
  @Type(() => Date) @Property({ type: dateOf({ format: 'unix' }) }) to!: Date;
  @Transform(({ value }) => new Date(value * 1000)) paid!: Date;
}

export class Yacht {
  tons = 1;
}

export class Fleet extends Array<Yacht> {}
export class Flags extends Set<string> {}

export class Harbour {
  @Type(() => Yacht) moored!: Fleet;
  @Type(() => String) flags!: Flags;
}

export class Fare {
  @Type(() => String) id!: string;
  @Type(() => Number) amounts!: number[];
}
