import { define } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { memoryStore } from 'represent-hal/store';
import { describe, expect, it } from 'vitest';
import { clientOf } from './rental.js';

function start(definition: object) {
  class Tag {
    id = 0;
    name: string;
    constructor(name: string) {
      this.name = name.trim();
    }
  }
  define(Tag, { routes: [{ crud: '/tags' }], properties: { name: { type: 'string' } }, ...definition });
  return clientOf(createApi({ classes: [Tag], store: memoryStore([{ type: Tag }]) }));
}

describe('a class whose constructor insists on arguments', () => {
  it('is refused at start-up if a route has to make one', () => {
    expect(() => start({})).toThrow(/takes POST, but the class cannot be made without arguments/);
  });

  it('can have routes that make none', () => {
    expect(() => start({ routes: [{ crud: '/tags', methods: ['GET', 'PATCH'] }] })).not.toThrow();
  });
});
