import { describe, expect, it } from 'vitest';
import { define, HalSerializer, listOf, mapOf } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { jsonSchema } from 'represent-hal/describe';
import { memoryStore } from 'represent-hal/store';
import { clientOf } from '../api/rental.js';
import { faultsOf, issuesOf, made } from './faults.js';

const hal = new HalSerializer();

class Entry {}
class Remark extends Entry {
  text = '';
}
class Secret extends Entry {
  code = '';
}
define(Entry, {
  discriminator: { field: 'kind', map: { remark: () => Remark, secret: () => Secret } },
  routes: [{ crud: '/entries' }],
});
define(Secret, { hide: true });

class Key {
  code = 'default';
}
define(Key, { hide: true });

const key = () => made(Key, { code: 'kept' });
const secret = () => made(Secret, { code: 'kept' });
const remark = (text: string) => made(Remark, { text });

describe('a hidden subtype', () => {
  it('is refused in the same words as one that does not exist', () => {
    expect(['secret', 'other'].map((kind) => issuesOf(() => hal.deserialize(Entry, { kind }))[0].message)).toEqual([
      'Entry.kind is "secret" but must be one of: remark.',
      'Entry.kind is "other" but must be one of: remark.',
    ]);
  });

  it('is neither made nor found by an API', async () => {
    const store = memoryStore([Entry]);
    await store.insert(Secret, { code: 'kept' });
    const send = clientOf(createApi({ classes: [Entry], store }));
    const answers = [
      await send('POST /entries', { kind: 'secret' }),
      await send('GET /entries/1'),
      await send('DELETE /entries/1'),
    ];
    expect(answers.map(({ status }) => status)).toEqual([422, 404, 404]);
  });
});

describe('a field that starts as an instance of a hidden class', () => {
  class Door {
    name = '';
    key = new Key();
    spares = [new Key()];
  }
  define(Door, {});

  it('is unknown to input and to schemas', () => {
    const input = { name: 'back', key: { code: 'guess' } };
    expect(hal.deserialize(Door, input)).toStrictEqual(made(Door, { name: 'back' }));
    expect(faultsOf(() => hal.deserialize(Door, input, { unknown: 'error' }))).toEqual(['key: unknown_property']);
    for (const direction of ['input', 'output'] as const)
      expect(Object.keys(jsonSchema(hal, Door, { direction }).properties!)).toEqual(['name', 'spares']);
  });

  it('refuses an item for a list of them as a fault of the input', () => {
    expect(faultsOf(() => hal.deserialize(Door, { spares: [{ code: 'guess' }] }))).toEqual(['spares[0]: read_only']);
  });
});

describe('a document that is sent back', () => {
  class Diary {
    id = 0;
    key = new Key();
    late: Key | null = null;
    pinned: Entry | null = null;
    entries: Entry[] = [];
    byDay = new Map<string, Entry>();
    notes: object = {};
  }
  define(Diary, {
    routes: [{ crud: '/diaries' }],
    properties: {
      id: { type: 'integer' },
      pinned: { type: () => Entry },
      entries: { type: listOf(() => Entry) },
      byDay: { type: mapOf('string', () => Entry) },
    },
  });
  const diary = (text: string) =>
    made(Diary, {
      id: 1,
      key: key(),
      late: key(),
      pinned: secret(),
      entries: [secret(), remark(text)],
      byDay: new Map<string, Entry>([['mon', secret()]]),
      notes: { text, key: key() },
    });

  it.each(['json', 'xml'] as const)('keeps the hidden instances in an update from %s', (format) => {
    const input = hal.serialize(diary('new'), { format });
    expect(hal.deserialize(Diary, input, { into: diary('old') })).toStrictEqual(diary('new'));
  });

  it('keeps them in a PUT', async () => {
    const store = memoryStore([{ type: Diary, rows: [diary('old')] }]);
    const answer = await clientOf(createApi({ classes: [Diary], store }))(
      'PUT /diaries/1',
      hal.serialize(diary('new')),
    );
    expect([answer.status, (await store.find(Diary, 1))?.object]).toStrictEqual([200, diary('new')]);
  });
});
