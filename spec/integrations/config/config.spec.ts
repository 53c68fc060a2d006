import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DefinitionError, HalSerializer, type Handler } from 'represent-hal';
import { loadDefinitions, parseDefinitions } from 'represent-hal/config';

function mistakesOf(load: () => unknown): string[] {
  try {
    load();
  } catch (error) {
    // The lists of valid choices have specs of their own.
    if (error instanceof DefinitionError)
      return error.mistakes.map((mistake) => mistake.replace(/ (Valid|Known) \w+: .*/, ''));
    throw error;
  }
  return [];
}

function folderWith(files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), 'definitions-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'more'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

describe('definition files', () => {
  it('list every mistake with its line and column, and define nothing', () => {
    class Car {
      vin = 'V1';
    }
    const text = `Car:
  properties:
    vin: { hide: true }
    year:
      type: array<intger>
      hidden: true
  links:
    - rel: self
    - { rel: edit, href: /edit, when: expr(user.admin) }
  discriminator: { field: kind, map: { van: Van } }
Boat: {}
`;
    expect(mistakesOf(() => parseDefinitions(text, { file: 'cars.yaml', classes: { Car } }))).toEqual([
      "cars.yaml:5:7: Car.properties.year.type has 'intger', which is no type.",
      expect.stringMatching(/^cars.yaml:9:33: Car.links\[1\].when is wrong: Expression 'user.admin' /),
      "cars.yaml:10:40: Car.discriminator.map.van is 'Van', which is no known class.",
      'cars.yaml:6:7: Car.properties.year.hidden is an unknown key.',
      'cars.yaml:8:7: Car.links[0] needs exactly one of: href, route, of.',
      "cars.yaml:11:1: Boat is not among the classes given (Car). For plain rows, add 'shape: true'.",
    ]);
    expect(new HalSerializer().serialize(new Car())).toBe('{"vin":"V1"}');
  });

  it.each([
    ['a.yaml', 'A:\n  rel: a\n  rel: b', 3],
    ['a.yaml', 'A:\n  order: [a', 2],
    ['a.yaml', 'A:\n  rel: *none', 2],
    ['a.yaml', 'A:\n  construct: !!js/function "x"', 2],
    ['a.yaml', '- A', 1],
    ['a.yaml', 'A:\n  routes:\n    - { name: a, pattern: /a, methods: [FETCH] }', 3],
    ['a.yaml', 'A:\n  properties:\n    a:\n      type: array<a, b, c', 4],
    ['a.yaml', 'A:\n  properties:\n    a:\n      type: set<string, string>', 4],
    ['a.json', '{\n"A": {\n"rel": bare } }', 3],
    ['a.json', '{\n"A": {\n"rel": 5 } }', 3],
  ])('refuse %s holding %j at line %i', (file, text, line) => {
    expect(mistakesOf(() => parseDefinitions(text, { file, classes: { A: class {} } }))).toEqual([
      expect.stringContaining(`${file}:${line}:`),
    ]);
  });

  it('spell nested types, handlers, expressions and shapes that refer to each other', () => {
    const handlers: Handler[] = [{ name: 'loud', serialize: (text) => `${text}!` }];
    const functions = { twice: (value: number) => value * 2 };
    const { Tree } = parseDefinitions(
      `
Tree:
  shape: true
  links:
    - { rel: self, href: '/trees/{key}', params: { key: expr(twice(object.id)) }, title: expr(object->name) }
  properties:
    name: { type: loud }
    sizes: { type: 'array<string, array<enum<1, "a,b">>>' }
    leaf: { type: Leaf, when: object.id > 0 }
    next: { getter: expr(object.id + 1) }
Leaf:
  shape: true
  properties:
    secret: &hidden { hide: true }
    other: { <<: *hidden }
`,
      { handlers, functions },
    );
    const row = { id: 2, name: 'Oak', sizes: { a: ['1', 'a,b'] }, leaf: { secret: 1, other: 2, green: true } };
    expect(new HalSerializer({ handlers, functions }).toPlain(row, { type: Tree })).toEqual({
      ...{ id: 2, name: 'Oak!', sizes: { a: [1, 'a,b'] }, leaf: { green: true }, next: 3 },
      _links: { self: { href: '/trees/4', title: 'Oak' } },
    });
  });

  it('pass routes and forms on', () => {
    const text =
      'Lamp:\n  shape: true\n  routes: [{ crud: /lamps }]\n  forms: [{ name: edit, method: PUT, input: Lamp, when: object.on }]';
    const { Lamp } = parseDefinitions(text);
    expect(new HalSerializer().toPlain({ id: 3 }, { type: Lamp })).toEqual({
      id: 3,
      _links: { self: { href: '/lamps/3' } },
    });
  });

  it('are found under a folder, and may refer to each other', () => {
    const folder = folderWith({
      'a.yml': 'A: { shape: true, properties: { b: { type: B } } }',
      'more/b.json': '{ "B": { "shape": true, "properties": { "n": { "type": "integer" } } } }',
      'none.yaml': '{}',
      'notes.txt': 'not: [yaml',
    });
    expect(new HalSerializer().deserialize(loadDefinitions(folder).A!, { b: { n: '4' } })).toEqual({ b: { n: 4 } });
  });

  it('may be UTF-16, and are never read with replacement characters', () => {
    const text = 'A: { shape: true, properties: { code: { name: réf } } }';
    const [wide, legacy] = ['wide.yaml', 'legacy.yaml'].map((name) => join(folderWith({}), name));
    writeFileSync(wide, `\ufeff${text}`, 'utf16le');
    writeFileSync(legacy, text, 'latin1');
    expect(new HalSerializer().serialize({ code: 1 }, { type: loadDefinitions(wide).A })).toBe('{"réf":1}');
    expect(mistakesOf(() => loadDefinitions(legacy))).toEqual([
      `${legacy}:1:48: The file is not valid UTF-8 or UTF-16. Save it as UTF-8.`,
    ]);
  });

  describe('that a user would expect to count', () => {
    const fleet = { 'fleet.yaml': 'Fleet: { shape: true }' };
    const yaml = '# cards\nCard:\n  properties:\n    code: { hide: true }\n';
    const json = '{ "Card": { "properties": { "code": { "hide": true } } } }';
    const written = (paths) => {
      class Card {
        holder = 'Mo';
        code = '417';
      }
      loadDefinitions(paths, { classes: { Card } });
      return new HalSerializer().serialize(new Card());
    };

    it.each([
      ['CARD.YAML', yaml],
      ['more/Card.Yml', yaml],
      ['card.JSON', json],
      ['.card.yaml', yaml],
      ['card.yaml', yaml.replaceAll('\n', '\r')],
      ['card.yaml', yaml.replace('\n', '\r').replaceAll('\n', '\r\n')],
    ])('are applied: %s holding %j', (name, text) => {
      expect(written(folderWith({ ...fleet, [name]: text }))).toBe('{"holder":"Mo"}');
    });

    it.each([
      ['card.yaml', '', 'is empty'],
      ['card.json', '\n', 'is empty'],
      ['card.yaml', '# cards\n---\n', 'is empty'],
      ['card.yaml', 'null', 'is empty'],
      ['card.yaml', yaml.replaceAll('\n', '\u2028'), 'line end that YAML does not know'],
      ['card.yaml', `Fleet: {}\n---\n${yaml}`, 'multiple documents'],
      ['card.yaml.txt', yaml, 'looks like a definition file'],
      ['card.ymal', yaml, 'looks like a definition file'],
      ['card', yaml, 'looks like a definition file'],
      ['card.jsonc', `// cards\n${json}`, 'looks like a definition file'],
      ['card.txt', 'Card:\n  hide: true', 'looks like a definition file'],
      ['card.xml', '<class name="App\\Card"><property name="code" exclude="true"/></class>', 'looks like a definition'],
      ['card.yaml.gz', '\x1f', 'looks like a definition file'],
      ['card.yaml', 'Card:\n  properties:\n    [code, pin]: { hide: true }', 'A key must be one name'],
      ['card.toml', '[Card.properties.code]\nhide = true', 'looks like a definition file'],
    ])('are refused: %s holding %j', (name, text, reason) => {
      const folder = folderWith({ ...fleet, [name]: text });
      expect(mistakesOf(() => written(folder))).toEqual([expect.stringMatching(`${name}.*${reason}`)]);
    });

    it('do not include prose, code and backups', () => {
      const others = { 'README.md': yaml, 'card.yaml.bak': yaml, 'card.yaml~': yaml, '.gitkeep': '' };
      const README = 'The properties of Card and Fleet are kept here.';
      expect(written(folderWith({ ...fleet, ...others, README }))).toBe('{"holder":"Mo","code":"417"}');
    });

    it('are found through links, once each', () => {
      const elsewhere = folderWith({ 'card.yaml': `${yaml}  links: [{ rel: help, href: /help }]` });
      const folder = folderWith(fleet);
      symlinkSync(elsewhere, join(folder, 'linked'));
      symlinkSync(folder, join(elsewhere, 'back'));
      symlinkSync(join(elsewhere, 'card.yaml'), join(folder, 'card.yaml'));
      expect(written(folder)).toBe('{"holder":"Mo","_links":{"help":{"href":"/help"}}}');
      symlinkSync(join(folder, 'gone'), join(folder, 'broken.yaml'));
      expect(mistakesOf(() => written(folder))).toEqual([expect.stringContaining('broken.yaml')]);
    });

    it('may be behind a dead link to a folder', () => {
      const folder = folderWith(fleet);
      symlinkSync(join(folder, 'gone'), join(folder, 'cards'));
      expect(mistakesOf(() => written(folder))).toEqual([expect.stringMatching(/cannot be read.*cards/)]);
    });

    it('cannot be none at all', () => {
      expect(mistakesOf(() => written([]))).toEqual(['loadDefinitions() was given no path.']);
      expect(mistakesOf(() => parseDefinitions(''))).toEqual([expect.stringContaining('is empty')]);
    });
  });

  it('must exist, since hidden fields would show without them', () => {
    const folder = folderWith({});
    expect(mistakesOf(() => loadDefinitions([folder, join(folder, 'gone.yaml')]))).toEqual([
      `${folder} holds no .yaml, .yml or .json file.`,
      expect.stringContaining('gone.yaml cannot be read: ENOENT'),
    ]);
  });
});
