import 'reflect-metadata';
import { Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type } from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { GenericSerializer } from 'represent-hal';
import { useClassTransformer } from 'represent-hal/class-transformer';

const RUNS = { seed: 20310309, numRuns: 500 };
const KEYS = ['a', 'b', 'c'];

const maybe = (arbitrary, freq = 2) => fc.option(arbitrary, { nil: undefined, freq });
const rarely = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, arbitrary);
const direction = fc.constantFrom(
  {},
  {},
  { toPlainOnly: true },
  { toClassOnly: true },
  { toPlainOnly: true, toClassOnly: true },
);
const limits = fc.record({
  groups: rarely(fc.subarray(['x', 'y'])),
  since: rarely(fc.constantFrom(1, 2.15, 2.3)),
  until: rarely(fc.constantFrom(2.2, 3)),
});
const decorators = fc.record({
  expose: maybe(fc.record({ direction, limits, renamed: fc.boolean() })),
  exclude: rarely(direction),
  transform: rarely(fc.record({ direction, limits })),
});
const generation = fc.record({
  strategy: rarely(fc.constantFrom(Exclude, Expose)),
  members: fc.record(Object.fromEntries([...KEYS, 'computed'].map((key) => [key, maybe(decorators)]))),
});
const family = fc.array(generation, { minLength: 1, maxLength: 3 });
const models = fc.record({
  outer: family,
  inner: family,
  /** The class that `@Type` names, which the value's class is or extends. */
  declared: maybe(fc.nat(2), 4),
  many: fc.boolean(),
  groups: fc.subarray(['x', 'y', 'z']),
  version: fc.constantFrom(0.5, 1, 2.15, 2.2, 2.3, 3),
});

function classesOf(generations) {
  let Parent = class {};
  return generations.map(({ strategy, members }, level) => {
    const Model = (Parent = class extends Parent {
      get computed() {
        return 'computed';
      }
    });
    strategy?.()(Model);
    for (const [key, { expose, exclude, transform } = {}] of Object.entries(members)) {
      const name = expose?.renamed ? key.toUpperCase() : undefined;
      if (expose) Expose({ ...expose.direction, ...expose.limits, name })(Model.prototype, key);
      if (exclude) Exclude(exclude)(Model.prototype, key);
      const tag = ({ value, options }) => `${value}|${level}:${options.groups ?? ''}:${options.version}`;
      if (transform) Transform(tag, { ...transform.direction, ...transform.limits })(Model.prototype, key);
    }
    return Model;
  });
}

function build({ outer, inner, declared, many, groups, version }) {
  // Thousands of classes would only slow every look-up down.
  for (const table of Object.values(defaultMetadataStorage)) table.clear();
  const [outers, inners] = [classesOf(outer), classesOf(inner)];
  const Declared = declared === undefined ? undefined : inners[declared % inners.length];
  Expose()(outers[0].prototype, 'child');
  if (Declared) Type(() => Declared)(outers[0].prototype, 'child');
  const fields = (prefix, keys = KEYS) => Object.fromEntries(keys.map((key) => [key, `${prefix} ${key}`]));
  const wrap = (child) => (many ? [child] : child);
  const [Outer, Inner] = [outers.at(-1), inners.at(-1)];
  return {
    Outer,
    instance: () =>
      Object.assign(new Outer(), fields('outer'), { child: wrap(Object.assign(new Inner(), fields('inner'))) }),
    input: (keys) => ({ ...fields('outer', keys), child: wrap(fields('inner', keys)) }),
    theirs: { groups, version, exposeUnsetFields: false },
    ours: { view: groups, version: String(version) },
    asDeclared: !Declared || Declared === Inner,
  };
}

/** Each scalar by its path. */
function leaves(value, path = '') {
  if (typeof value !== 'object' || value === null) return value === undefined ? {} : { [path]: value };
  return Object.assign({}, ...Object.entries(value).map(([key, member]) => leaves(member, `${path}/${key}`)));
}

// The deliberate differences that the manual lists, as far as these models can have them.
const keepsExclusion = (generations) => {
  const last = generations.findLastIndex(({ strategy }) => strategy);
  return last >= 0 && last < generations.length - 1 && generations[last].strategy === Exclude;
};
const isRenamed = (generations) => generations.some(({ members }) => KEYS.some((key) => members[key]?.expose?.renamed));
const serializer = new GenericSerializer();

beforeAll(() => {
  Expose()(class {});
  useClassTransformer({ undeclared: 'copy' });
});

it('never shows more than instanceToPlain, and gives the same but for the listed differences', () => {
  let compared = 0;
  const property = fc.property(models, (model) => {
    const { instance, theirs, ours, asDeclared } = build(model);
    const expected = JSON.parse(JSON.stringify(instanceToPlain(instance(), theirs)));
    const actual = serializer.toPlain(instance(), ours);
    expect(Object.keys(leaves(expected))).toEqual(expect.arrayContaining(Object.keys(leaves(actual))));
    if (asDeclared) expect(leaves(expected)).toMatchObject(leaves(actual));
    if (!asDeclared || keepsExclusion(model.outer) || keepsExclusion(model.inner)) return;
    expect(actual).toEqual(expected);
    compared++;
  });
  fc.assert(property, RUNS);
  expect(compared).toBeGreaterThan(RUNS.numRuns / 3);
});

it('never sets more than plainToInstance, and sets the same but for the listed differences', () => {
  let compared = 0;
  const keys = fc.subarray([...KEYS, 'A', 'B', 'C', 'computed', 'other']);
  const property = fc.property(models, keys, fc.boolean(), (drawn, given, renames) => {
    const plain = (generations) =>
      generations.map(({ strategy, members }) => ({ strategy, members: unrenamed(members) }));
    const model = renames ? drawn : { ...drawn, outer: plain(drawn.outer), inner: plain(drawn.inner) };
    const { Outer, input, theirs, ours } = build(model);
    const expected = plainToInstance(Outer, input(given), theirs);
    const actual = serializer.deserialize(Outer, input(given), ours);
    expect(Object.keys(leaves(expected))).toEqual(expect.arrayContaining(Object.keys(leaves(actual))));
    const declared = model.inner.slice(0, ((model.declared ?? 0) % model.inner.length) + 1);
    if ([model.outer, declared].some((one) => keepsExclusion(one) || isRenamed(one))) return;
    expect(actual).toStrictEqual(expected);
    compared++;
  });
  fc.assert(property, RUNS);
  expect(compared).toBeGreaterThan(RUNS.numRuns / 3);
});

function unrenamed(members) {
  const plain = (one) => (one?.expose ? { ...one, expose: { ...one.expose, renamed: false } } : one);
  return Object.fromEntries(Object.entries(members).map(([key, one]) => [key, plain(one)]));
}
