import {
  dateOf,
  Discriminator,
  Embedded,
  EmbeddedCollection,
  Hide,
  Inline,
  Link,
  listOf,
  mapOf,
  Property,
} from 'represent-hal';
import { ReadOnly, SkipWhenEmpty, View, XmlAttributeMap, XmlList, XmlRoot } from 'represent-hal';

@Hide()
export class Key {
  secret = 'secret';
}

@ReadOnly()
export class Audit {
  by = 'Mo';
  @Property({ readOnly: false }) note = '';
}

export class Costs {
  @View('staff') net = 9;
}

@Discriminator({ field: 'kind', map: { clerk: () => Clerk }, xml: { attribute: true } })
export class Person {
  name = '';
}

export class Clerk extends Person {}

@XmlRoot('tags')
export class Tags {
  @Inline() @XmlList({ entry: 'tag' }) @Property({ type: listOf('string') }) all: string[] = [];
}

export class Shelf {
  @XmlAttributeMap() @Property({ type: mapOf('string', 'string') }) labels = new Map<string, string>();
  @Property({ type: dateOf({ format: 'dd.MM.yyyy HH:mm', zone: 'Europe/Berlin' }) }) filled?: Date;
  @SkipWhenEmpty('written') costs = new Costs();
}

export class Team {
  @Embedded({ rel: 'people', type: () => Person }) lead?: Person;
  @Embedded({ rel: 'people', type: listOf(() => Person) }) others: Person[] = [];
}

@Link('help', { href: '/help', title: 'expr(context.help)' })
@EmbeddedCollection('expr(context.embeds)')
export class Kiosk {
  id = 1;
}
