import 'reflect-metadata';
import { createRequire } from 'node:module';
import * as transformer from 'class-transformer';
import { describe, expect, it } from 'vitest';
import * as library from 'represent-hal';
import { useClassTransformer } from 'represent-hal/class-transformer';
import { compile } from '../../sources/compile.js';
import type * as Models from './models.js';

const { DefinitionError, GenericSerializer, HalSerializer } = library;
const { MetadataStorage } = createRequire(import.meta.url)('class-transformer/cjs/MetadataStorage.js');

function load(emitDecoratorMetadata: boolean): typeof Models {
  const imports = { 'class-transformer': transformer, 'represent-hal': library };
  return compile(
    new URL('models.ts', import.meta.url),
    { experimentalDecorators: true, emitDecoratorMetadata },
    imports,
  );
}

const theirs = (value: object, options?: transformer.ClassTransformOptions): unknown =>
  JSON.parse(JSON.stringify(transformer.instanceToPlain(value, options)));

load(true);
useClassTransformer();
const generic = new GenericSerializer();
const hal = new HalSerializer();

// Both sets of models are loaded after the call above, as a lazy module's would be.
describe.each([true, false])('class-transformer models, with emitDecoratorMetadata: %s', (emit) => {
  const models = load(emit);
  const { User, Photo, Song, Profile } = models;

  it.each([
    ['User', 2, []],
    ['User', 1, ['self']],
    ['User', 1.5, ['other']],
    ['Admin', 3, ['admin']],
    ['Closed', 1, []],
    ['Portrait', 1, []],
  ] as const)('write %s in version %d and groups %j as instanceToPlain does', (name, version, groups) => {
    const ours = generic.serialize(new models[name](), { version: String(version), view: groups });
    expect(JSON.parse(ours)).toEqual(theirs(new models[name](), { version, groups: [...groups] }));
    expect(ours).not.toContain('secret');
  });

  it.each(['json', 'xml'] as const)('need only @Link for HAL, and leak nothing in %s', (format) => {
    const text = hal.serialize({ users: [new models.Admin()] }, { format });
    expect(text).toContain('/users/1');
    expect(text).not.toContain('secret');
  });

  it('read as plainToInstance does', () => {
    const input = (): object => ({
      ...{
        first_name: 'Bo',
        password: 'p',
        karma: 99,
        revision: 'r',
        email: 'e',
        chain: 'x',
        joined: '2001-02-03T00:00:00Z',
      },
      avatar: { url: '/b.png', disk: 'd' },
      photos: [{ url: '/c.png' }],
      album: { b: { url: '/d.png' } },
      media: [{ type: 'song', beats: 120, key: 'k' }],
    });
    const ours = hal.deserialize(User, input());
    expect(ours.media[0]).toBeInstanceOf(Song);
    expect(ours.album.get('b')).toStrictEqual(Object.assign(new Photo(), { path: '/d.png' }));
    const { album } = ours;
    expect(ours).toStrictEqual(
      Object.assign(transformer.plainToInstance(User, input(), { exposeUnsetFields: false }), { album }),
    );
    expect({ ...hal.deserialize(Profile, { answer: 'a', notes: 'n' }) }).toEqual({ ...new Profile(), answer: 'a' });
  });

  it('keep a class-level @Exclude in subclasses, which class-transformer does not', () => {
    class Extended extends Profile {
      extra = 'secret extra';
    }
    expect(generic.toPlain(new Extended())).toEqual({ bio: 'Hello' });
  });

  it('run a transform only in its groups', () => {
    const written = ['public', 'staff'].map((view) => hal.toPlain(new models.Masked(), { view }));
    expect(written).toEqual([{ card: '***' }, { card: 'secret card' }]);
  });

  it('are refused where they cannot be followed', () => {
    expect(() => hal.serialize(new models.Dynamic())).toThrow(/Dynamic.value has a @Type that depends on the data/);
  });
});

describe('useClassTransformer', () => {
  it('refuses a storage that is empty or is none', () => {
    expect(() => useClassTransformer({ storage: new MetadataStorage() })).toThrow(/metadata is empty/);
    expect(() => useClassTransformer({ storage: {} })).toThrow(DefinitionError);
  });

  it('reads the storage it is given, with the strategy', ({ onTestFinished }) => {
    onTestFinished(() => useClassTransformer());
    class Note {
      text = 'shown';
      memo = 'secret';
    }
    const storage = new MetadataStorage();
    storage.addExposeMetadata({ target: Note, propertyName: 'text', options: {} });
    useClassTransformer({ storage, strategy: 'excludeAll' });
    expect(hal.toPlain(new Note())).toEqual({ text: 'shown' });
  });
});
