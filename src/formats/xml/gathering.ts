import { own, setMember, type Members } from '../../data/members.js';
import { keepDigits } from '../../resource/digits.js';
import { survivesAsDouble } from '../json/json-number.js';
import type { Element } from './element.js';

/** Gathers the members of one object, where a name that repeats becomes a list. */
export class Gathering {
  readonly members: Members = {};
  /** The lists made here, as opposed to a list that is the value of one element. */
  private lists: Map<string, unknown[]> | undefined = undefined;

  /** @param element Where the value comes from, unless that is an attribute. */
  add(key: string, value: unknown, element?: Element): void {
    const earlier = own(this.members, key);
    if (earlier === undefined && element?.isItem !== true) {
      setMember(this.members, key, value);
      if (element !== undefined) keepExact(this.members, key, element);
      return;
    }
    let list = this.lists?.get(key);
    if (list === undefined) {
      list = earlier === undefined ? [] : [earlier];
      (this.lists ??= new Map()).set(key, list);
      setMember(this.members, key, list);
    }
    if (element !== undefined) keepExact(list, list.length, element);
    list.push(value);
  }
}

/** Keeps the digits of a typed number that a double cannot hold. */
export function keepExact(holder: object, step: string | number, { type, text }: Element): void {
  if (type === 'number' && !survivesAsDouble(text.trim())) keepDigits(holder, step, text.trim());
}
