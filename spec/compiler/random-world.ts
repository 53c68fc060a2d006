import fc from 'fast-check';
import { define, enumOf, listOf, mapOf, shape } from 'represent-hal';

/** Text that would end a string, a comment or a template if it ever became source code. */
const AWKWARD = ['a"b', "a'b", '${x}', '`', '*/', '\\', '\n', '\u2028', 'größe', '名', '\ud800', '__proto__', '0'];
const KEYS = ['id', 'name', 'size', 'next', 'parts', 'ex:tra', ...AWKWARD];
const PLAIN_KEYS = KEYS.slice(0, 5);
const CLASSES = 3;

const sometimes = (arbitrary, odds = 5) => fc.oneof({ weight: odds, arbitrary: fc.constant(undefined) }, arbitrary);
const key = fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...PLAIN_KEYS) }, fc.constantFrom(...KEYS));
const classIndex = fc.nat(CLASSES - 1);
const condition = sometimes(fc.constantFrom('yes', 'no', 'turns', 'turns', 'turns', 'promise'));
const scalarType = fc.constantFrom('string', 'integer', 'number', 'boolean', 'datetime', 'date', 'bigint', 'enum');

const property = fc.record({
  type: sometimes(fc.oneof(scalarType, classIndex, fc.constantFrom('list', 'map')), 2),
  name: sometimes(fc.constantFrom(...AWKWARD), 8),
  hide: sometimes(fc.constant(true), 9),
  views: sometimes(fc.constant(['staff']), 9),
  embedded: sometimes(fc.constantFrom(true, true, 'shared'), 5),
  skipWhenEmpty: sometimes(fc.constantFrom(true, 'written'), 7),
  getter: sometimes(fc.constant(true)),
  serialize: sometimes(fc.constant(true), 9),
  when: condition,
});

const link = fc.record({
  rel: fc.constantFrom('self', 'up', 'ex:more', 'a"b', '名'),
  href: fc.constantFrom(
    '/a',
    '/a/{id}',
    '/é/{id}/b/{name}',
    '/a/{name}.txt',
    '/a{?name,id}',
    '{+name}',
    'https://b.example/a{/id}',
    '/{id}{?q}',
  ),
  param: sometimes(fc.constant(true)),
  title: sometimes(fc.constantFrom('T"', true)),
  templated: sometimes(fc.constant(true)),
  array: sometimes(fc.constant(true), 9),
  when: condition,
});

const model = fc.record({
  kind: fc.constantFrom('open', 'open', 'closed', 'shape'),
  properties: fc.array(fc.tuple(key, property), { maxLength: 5 }),
  links: fc.array(link, { maxLength: 3 }),
  order: sometimes(fc.constant('alphabetical'), 9),
  provides: sometimes(fc.constantFrom('links', 'embeds'), 7),
  hook: sometimes(fc.constantFrom('sync', 'promise'), 9),
});

const ordinary = fc.oneof(
  fc.constantFrom('red', 'a b', '7', '', '..', 'x'.repeat(70), `"${'é\n'.repeat(40)}`, ...AWKWARD),
  fc.integer(),
  fc.constantFrom(1, 2.5, -0, 2 ** 53, 1e21, true, false, null, undefined, 7n, new Date(1e12)),
);

const { instance } = fc.letrec((tie) => {
  const members = fc.array(fc.tuple(key, tie('value'), fc.nat(9)), { maxLength: 5 });
  return {
    instance: fc.record({ of: classIndex, id: fc.oneof(fc.nat(), ordinary), name: ordinary, members }),
    value: fc.oneof(
      { maxDepth: 2 },
      { weight: 30, arbitrary: ordinary.map((is) => ({ is })) },
      { weight: 5, arbitrary: tie('instance') },
      { weight: 3, arbitrary: fc.record({ list: fc.array(tie('value'), { maxLength: 3 }) }) },
      { weight: 2, arbitrary: fc.record({ members }) },
      { weight: 2, arbitrary: fc.record({ promised: tie('value') }) },
      fc.constantFrom({ root: true }, { is: Number.NaN }, { is: new Date(Number.NaN) }, { is: Symbol.iterator }),
    ),
  };
});

const call = fc.record({
  view: sometimes(fc.constant('staff'), 1),
  baseUrl: sometimes(fc.constantFrom('https://a.example/v"1', '/é'), 1),
  nulls: sometimes(fc.constant('omit')),
  maxDepth: sometimes(fc.nat(1)),
  fields: sometimes(fc.subarray([...PLAIN_KEYS, 'next.id', 'parts.name', 'a"b'])),
});

/** Descriptions of definitions, data and calls, from which equal worlds can be made again and again. */
export const worlds = fc.record({
  models: fc.array(model, { minLength: CLASSES, maxLength: CLASSES }),
  calls: fc.array(fc.record({ root: instance, options: call, async: fc.boolean() }), { minLength: 6, maxLength: 6 }),
  hal: fc.constantFrom(true, true, true, false),
  curies: sometimes(fc.constant({ ex: '/rels/{rel}' }), 1),
});

/** Defines the classes. Each callback and accessor of theirs adds itself to `log`. */
export function makeWorld(models, log: string[]) {
  const logged = (label, run) => (object) => (log.push(label), run(object));
  const when = (label, how) =>
    how && logged(label, () => ({ yes: 1, no: 0, turns: log.length % 2, promise: Promise.resolve() })[how]);
  const typeOf = (type) => {
    if (typeof type === 'number') return () => targets[type];
    return { enum: enumOf('red', 1), list: listOf('string'), map: mapOf('string', 'number') }[type] ?? type;
  };
  const propertyOf = ([key, rules]) => [
    key,
    {
      ...rules,
      show: rules.hide ? undefined : true,
      type: typeOf(rules.type),
      when: when(`when ${key}`, rules.when),
      getter: rules.getter && logged(`getter ${key}`, (object) => object[key]),
      serialize: rules.serialize && logged(`serialize ${key}`, (value) => value),
    },
  ];
  const linkOf = ({ param, title, ...rules }) => ({
    ...rules,
    when: when(`when ${rules.rel}`, rules.when),
    title: title === true ? logged('title', ({ name }) => name) : title,
    params: param && rules.href.includes('{id}') ? { id: logged('param', ({ id }) => id) } : undefined,
  });
  const targets = models.map(({ kind, properties, links, order, provides, hook }, index) => {
    const definition = {
      name: `Model${index}`,
      order,
      properties: Object.fromEntries(properties.map(propertyOf)),
      links: [
        ...links.map(linkOf),
        ...(provides === 'links' ? [logged('links', () => [{ rel: 'up', href: '/p' }])] : []),
      ],
      ...(provides === 'embeds' && { embeds: [logged('embeds', ({ next }) => [{ rel: 'shared', value: next }])] }),
      hooks: hook && { preSerialize: logged('hook', () => (hook === 'promise' ? Promise.resolve() : undefined)) },
    };
    if (kind === 'shape') return shape()(definition);
    return define(class {}, { ...definition, exclusionPolicy: kind === 'open' ? 'none' : 'all' });
  });

  function make(described, root?) {
    if ('is' in described) return described.is;
    if (described.root) return root;
    if (described.list) return described.list.map((item) => make(item, root));
    if (described.promised) return Promise.resolve(make(described.promised, root));
    const target = targets[described.of];
    const object = typeof target === 'function' ? new target() : {};
    if (target) Object.assign(object, { id: described.id, name: described.name });
    for (const [key, member, way] of described.members) {
      const value = make(member, root ?? object);
      const held = way < 2 ? { get: logged(`accessor ${key}`, () => value) } : { value, writable: true };
      Object.defineProperty(object, key, { ...held, enumerable: way !== 0, configurable: true });
    }
    return object;
  }
  return { targets, make };
}
