import { HalSerializer, Link, Property, define, shape } from 'represent-hal';
import { Depot } from '../sources/decorated.js';
import { plain, user, type UserRow } from './shapes.js';

const hal = new HalSerializer();

export const hidden = plain.password; // refused
export const renamed = plain.first_name; // refused
export const inViewOnly: number = plain.salary; // refused
export const written: Date | null = plain.born; // refused

shape<UserRow>()({ properties: { pasword: { hide: true } } }); // refused
shape<UserRow>()({ properties: { password: { name: 'p', hidden: true } } }); // refused
shape<UserRow>()({ name: 'User', propertys: {} }); // refused
shape<UserRow>()({ properties: { age: { getter: (row) => row.age } } }); // refused
shape<UserRow>()({ exclusionPolicy: 'some' }); // refused
hal.serialize({}, { format: 7 }); // refused
export const ofOtherRow = hal.toPlain({ id: 'x' }, { type: user }).firstName.length; // refused

hal.deserialize(Depot, '{}', { unknown: 'throw' }); // refused
hal.deserialize(Depot, '{}', { into: new Date() }); // refused
define(Depot, { links: [{ href: '/' }] }); // refused

@Property() // refused
export class Misplaced {
  @Link('self', '/') id = 1; // refused
}
