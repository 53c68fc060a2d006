import { dateOf, define, GenericSerializer, HalSerializer, listOf, mapOf } from 'represent-hal';
import { HalClient } from 'represent-hal/client';
import { jsonSchema, withForms } from 'represent-hal/describe';
import { describe, expect, it } from 'vitest';
import { validator } from './validator.js';

const [hal, generic] = [new HalSerializer(), new GenericSerializer()];

class Tag {
  label = 'sea';
}
define(Tag, { properties: { label: { type: 'string' } } });

/** The schema takes what is written, and not the document that is given as wrong. */
function expectToDescribe(serializer: HalSerializer | GenericSerializer, type: any, value: unknown, wrong: unknown) {
  const accepts = validator(jsonSchema(serializer, type));
  expect([accepts(JSON.parse(serializer.serialize(value))), accepts(wrong)]).toStrictEqual([true, false]);
}

describe('a schema describes', () => {
  it('properties that share a rel', () => {
    class Post {
      main = new Tag();
      more = [new Tag()];
    }
    const embedded = 'tags';
    define(Post, { properties: { main: { embedded, type: () => Tag }, more: { embedded, type: listOf(() => Tag) } } });
    expectToDescribe(hal, Post, new Post(), { _embedded: { tags: { label: 'sea' } } });
  });

  it('embeds from a provider', () => {
    class Post {
      main = new Tag();
    }
    const provide = () => ['main', 'related'].map((rel) => ({ rel, value: new Tag() }));
    define(Post, { embeds: [provide], properties: { main: { embedded: true, type: () => Tag } } });
    expectToDescribe(hal, Post, new Post(), { _embedded: { related: 3 } });
  });

  it('a class that is written as its inline list, at the root and under a rel', () => {
    class Tags {
      all = [new Tag()];
    }
    class Post {
      tags = new Tags();
    }
    define(Tags, { properties: { all: { inline: true, type: listOf(() => Tag) } } });
    define(Post, { properties: { tags: { embedded: true, type: () => Tags } } });
    expectToDescribe(generic, Tags, new Tags(), [{ label: 1 }]);
    expectToDescribe(hal, Tags, new Tags(), { _embedded: { items: [{ label: 1 }] } });
    expectToDescribe(hal, Post, new Post(), { _embedded: { tags: { label: 'sea' } } });
  });

  it('a root that is no class', () => {
    expectToDescribe(generic, 'integer', 4, 4.5);
    expectToDescribe(generic, listOf('string'), ['a'], [1]);
    expectToDescribe(
      hal,
      mapOf('string', () => Tag),
      new Map([['a', new Tag()]]),
      { a: { label: 1 } },
    );
    expectToDescribe(
      hal,
      listOf(() => Tag),
      [new Tag()],
      [{ label: 'sea' }],
    );
  });

  it('a root that is a class of single values, or a list of maps in HAL', () => {
    expectToDescribe(generic, URL, new URL('https://sea.example/'), {});
    expectToDescribe(generic, Date, new Date(0), {});
    expectToDescribe(hal, listOf(mapOf('string', 'integer')), [{ a: 1 }], [{ a: 1 }]);
  });

  it('dates in other formats, and containers with no item type', () => {
    class Log {
      at = new Date(0);
      seen = new Set([1]);
      counts = new Map([['a', 1]]);
    }
    define(Log, {
      properties: { at: { type: dateOf({ format: 'unix' }) }, seen: { type: () => Set }, counts: { type: () => Map } },
    });
    for (const wrong of [{ at: '0' }, { seen: {} }, { counts: [] }]) expectToDescribe(hal, Log, new Log(), wrong);
  });

  it('a numeric discriminator, and no subtype that is hidden', async () => {
    class Sensor {
      code = 0;
    }
    class Thermo extends Sensor {
      code = 3;
    }
    class Wiretap extends Sensor {
      code = 77;
    }
    define(Sensor, { discriminator: { field: 'code', map: { 3: () => Thermo, 77: () => Wiretap } } });
    define(Wiretap, { hide: true });
    define(Tag, {
      links: [{ rel: 'self', href: '/tag' }],
      forms: [{ name: 'add', method: 'POST', input: () => Sensor }],
    });
    const forms = (await withForms(hal, new Tag())).state._templates;
    expect(JSON.stringify(jsonSchema(hal, Thermo))).toContain('"const":3');
    expect(
      JSON.stringify([jsonSchema(hal, Sensor), jsonSchema(hal, Sensor, { direction: 'input' }), forms]),
    ).not.toMatch(/Wiretap|77/);
    expect(() => jsonSchema(hal, Wiretap)).toThrow('Wiretap is hidden, so it has no schema.');
  });
});

it('a read-only class is described as such, and a client reads it but sends only what it may set', async () => {
  class Meter {
    reading = 0;
    note = '';
  }
  define(Meter, { readOnly: true, properties: { note: { readOnly: false, inputType: 'textarea' } } });
  define(Meter, { links: [{ rel: 'self', href: '/' }], forms: [{ name: 'default', method: 'PATCH' }] });
  expect(jsonSchema(hal, Meter).properties).toMatchObject({ reading: { readOnly: true }, note: {} });
  expect((await withForms(hal, new Meter())).state._templates).toMatchObject({
    default: { properties: [{ name: 'note', type: 'textarea' }] },
  });

  let sent: any;
  const fetch = async (_: string, { body }: RequestInit) => (
    (sent = body && (await new Response(body).json())),
    Response.json({ reading: 7, note: 'a' })
  );
  const client = new HalClient('https://meters.example', { fetch });
  const meter = await client.get(Meter);
  await client.put(meter);
  expect([meter.reading, sent.reading, sent.note]).toStrictEqual([7, undefined, 'a']);
});

it('offers a list for a class that is only an inline list, and describes one that has no type', async () => {
  class Words {
    all = ['sea'];
  }
  class Loose {
    all = ['sea'];
  }
  class Poem {
    words = new Words();
  }
  define(Words, { properties: { all: { type: listOf('string'), inline: true } } });
  define(Loose, { properties: { all: { inline: true } } });
  define(Poem, { links: [{ rel: 'self', href: '/poem' }], forms: [{ name: 'edit', method: 'PUT' }] });
  const item = { name: 'words', prompt: 'Words', type: 'text' };
  expect(((await withForms(hal, new Poem())).state._templates as any).default.properties).toEqual([
    { ...item, type: 'textarea', item, value: ['sea'] },
  ]);
  expect(validator(jsonSchema(generic, Loose))(generic.toPlain(new Loose()))).toBe(true);
});

it('offers no input for a property whose class is read-only', async () => {
  class Seal {
    by = 'nobody';
  }
  class Deed {
    text = '';
    seal = new Seal();
  }
  define(Seal, { readOnly: true });
  define(Deed, {
    links: [{ rel: 'self', href: '/deed' }],
    properties: { seal: { required: true } },
    forms: [{ name: 'edit', method: 'PUT' }],
  });
  const { properties, required } = jsonSchema(hal, Deed, { direction: 'input' });
  const form = ((await withForms(hal, new Deed())).state._templates as any).default;
  expect([properties, required, form.properties.map(({ name }) => name)]).toEqual([{ text: {} }, undefined, ['text']]);
});
