import { Validator } from '@seriousme/openapi-schema-validator';
import openapiTS, { astToString } from 'openapi-typescript';
import { define, enumOf, listOf, mapOf, shape } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { memoryStore } from 'represent-hal/store';
import { SaxesParser } from 'saxes';
import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';
import { clientOf } from './rental.js';

class Price {
  currency = 'EUR';
  amount = 12.5;
}
class Part {
  name = 'hub';
  parts: Part[] = [];
}
class Maker {
  id = 0;
  name = 'Ito';
}
class Box {
  parts = [new Part()];
}
class Kit {
  id = 0;
  state = 'new';
  price = new Price();
  frame = Object.assign(new Part(), { parts: [new Part()] });
  tags = ['a', 'b'];
  sizes = [[1, 2]];
  colours = ['red'];
  notes = ['n'];
  stock = new Map([['north', 3]]);
  spares = new Map([['left', new Part()]]);
  labels = new Map([['en', 'Kit']]);
  box = new Box();
  boxes = [new Box()];
  maker?: Maker;
}
class Booking {
  days = 1;
}
const integer = { type: 'integer', readOnly: true } as const;
define(Price, {
  properties: {
    currency: { type: 'string', xml: { attribute: true } },
    amount: { type: 'number', xml: { value: true } },
  },
});
define(Part, { properties: { name: { type: 'string' }, parts: { type: listOf(() => Part) } } });
define(Box, {
  xml: { root: 'box' },
  properties: { parts: { type: listOf(() => Part), inline: true, xml: { list: { entry: 'part' } } } },
});
define(Maker, { routes: [{ crud: '/makers' }], properties: { id: integer, name: { type: 'string', required: true } } });
define(Booking, { properties: { days: { type: 'integer', required: true, minimum: 1 } } });
define(Kit, {
  routes: [
    { crud: '/kits', filters: ['state'] },
    { name: 'book', pattern: '/kits/:id/bookings', methods: ['GET', 'POST', 'DELETE'] },
    { name: 'box', pattern: '/kits/:id/box' },
  ],
  properties: {
    id: integer,
    state: { type: enumOf('new', 'used') },
    price: { type: () => Price },
    frame: { type: () => Part },
    tags: { type: listOf('string') },
    sizes: { type: listOf(listOf('integer')) },
    colours: { type: listOf('string'), xml: { list: { entry: 'colour' } } },
    notes: { type: listOf('string'), xml: { list: { entry: 'note', inline: true } } },
    stock: { type: mapOf('string', 'integer'), xml: { map: { entry: 'shop', keyAttribute: 'name' } } },
    spares: { type: mapOf('string', () => Part), xml: { map: { entry: 'spare', inline: true } } },
    labels: { type: mapOf('string', 'string') },
    box: { type: () => Box },
    boxes: { type: listOf(() => Box) },
    maker: { type: () => Maker, embedded: true },
  },
});
const Receipt = shape<{ total: number; margin: number }>()({
  name: 'Receipt',
  rel: 'receipts',
  properties: { total: { type: 'number', required: true }, margin: { hide: true } },
});

const send = clientOf(
  createApi({
    classes: [Kit, Maker],
    store: memoryStore([
      { type: Maker, rows: [{}] },
      { type: Kit, rows: [{ maker: 1 }] },
    ]),
    generic: true,
    actions: {
      box: { GET: { output: Box, run: () => new Box() } },
      book: {
        GET: { output: listOf(() => Receipt), run: () => [{ total: 9, margin: 2 }] },
        POST: {
          ...{ input: Booking, output: Receipt, status: 201, summary: 'Book a kit' },
          run: async ({ read }) => ({ total: (await read(Booking)).days * 9, margin: 2 }),
        },
        DELETE: { output: null, run() {} },
        OPTIONS: { output: Price, run: () => new Price() },
      },
    },
  }),
);

let document: any;
beforeAll(async () => void (document = (await send('GET /openapi.json')).body));

describe('a custom action that declares its input and output', () => {
  it('answers with that status and shape', async () => {
    const { status, body } = await send('POST /kits/1/bookings', { days: 2 });
    expect([status, body]).toStrictEqual([201, { total: 18 }]);
    expect((await send('GET /kits/1/bookings')).body).toStrictEqual({ _embedded: { receipts: [{ total: 9 }] } });
  });

  it('has a form with those fields', async () => {
    const { body } = await send('GET /kits/1', undefined, { accept: 'application/prs.hal-forms+json' });
    expect(body._templates.book.properties.map(({ name }: any) => name)).toStrictEqual(['days']);
  });

  it('is in a valid OpenAPI document', async () => {
    const item = document.paths['/kits/{id}/bookings'];
    const successes = Object.entries<any>(item).map(
      ([method, { responses }]) => `${method} ${Object.keys(responses)[0]}`,
    );
    expect([successes, item.post.summary]).toStrictEqual([
      ['get 200', 'post 201', 'delete 204', 'options 200'],
      'Book a kit',
    ]);
    expect(await new Validator().validate(document)).toStrictEqual({ valid: true });
  });
});

describe('the schema of XML', () => {
  interface Element {
    name: string;
    attributes: Record<string, string>;
    children: Element[];
    text: string;
  }

  function parse(xml: string): Element {
    const open: Element[] = [{ name: '', attributes: {}, children: [], text: '' }];
    const parser = new SaxesParser();
    parser.on('opentag', ({ name, attributes }) => {
      const element = { name, attributes, children: [], text: '' };
      open.at(-1)!.children.push(element);
      open.push(element);
    });
    parser.on('text', (text) => void (open.at(-1)!.text += text));
    parser.on('closetag', () => void open.pop());
    parser.write(xml).close();
    return open[0]!.children[0]!;
  }

  const resolved = (schema: any) => (schema.$ref ? document.components.schemas[schema.$ref.split('/').at(-1)] : schema);

  /** The plain schemas that apply to an element. Of alternatives, the one with its rel. */
  function partsOf(schema: any, element: Element): any[] {
    if (schema.$ref) return partsOf(resolved(schema), element);
    if (schema.allOf) return schema.allOf.flatMap((part: any) => partsOf(part, element));
    const rel = schema.properties?.rel?.enum;
    return rel && !rel.includes(element.attributes.rel) ? [] : [schema];
  }

  /** The paths of all in an element that its schema does not describe. */
  function undescribed(element: Element, given: any, path: string): string[] {
    const schema = resolved(given);
    const parts = partsOf(schema, element);
    const member = (name: string) =>
      parts.find((part) => part.properties?.[name])?.properties[name] ??
      parts.find((part) => part.additionalProperties)?.additionalProperties;
    const isScalar = parts.some(({ type }) => ['string', 'integer', 'number'].includes(type));
    const attributes = Object.keys(element.attributes).filter((name) => !name.includes(':'));
    return [
      ...attributes.filter((name) => !member(name)?.xml?.attribute).map((name) => `${path}/@${name}`),
      ...(element.text && !isScalar && !member('#text')?.xml?.['x-text'] ? [`${path}/#text`] : []),
      ...element.children.flatMap((child) => {
        const inner = schema.xml?.wrapped ? child.name === schema.items.xml.name && schema.items : member(child.name);
        const one = !schema.xml?.wrapped && inner?.type === 'array' && !inner.xml?.wrapped ? inner.items : inner;
        return one ? undescribed(child, one, `${path}/${child.name}`) : `${path}/${child.name}`;
      }),
    ];
  }

  const HAL = 'application/hal+xml';
  const schemaAt = (path: string, type = HAL) => document.paths[path].get.responses[200].content[type].schema;
  const xmlAt = async (path: string, type = HAL) =>
    (await send(`GET ${path.replace('{id}', '1')}`, undefined, { accept: type })).text;

  it.each(['/kits/{id}', '/kits', '/kits/{id}/bookings', '/kits/{id}/box'])(
    'describes all that %s sends',
    async (path) => {
      for (const type of [HAL, 'application/xml'])
        expect(undescribed(parse(await xmlAt(path, type)), schemaAt(path, type), '')).toStrictEqual([]);
    },
  );

  it('does not describe what is not sent', async () => {
    const xml = (await xmlAt('/kits/{id}'))
      .replace('currency=', 'coin=')
      .replaceAll('<name>Ito</name>', '<age>1</age>');
    expect(undescribed(parse(xml), schemaAt('/kits/{id}'), '')).toStrictEqual(['/price/@coin', '/resource/age']);
  });
});

describe('the types that openapi-typescript makes', () => {
  it('take real requests and responses, and refuse wrong ones', { timeout: 120_000 }, async () => {
    const lines = [
      "import type { paths } from './api.js';",
      "const state: 'new' | 'used' | null | undefined = kit.state;",
    ];
    const exchanges: [string, unknown?, Record<string, string>?][] = [
      ['GET /kits/1'],
      ['GET /'],
      ['GET /kits?state=new'],
      ['GET /kits/1', undefined, { accept: 'application/prs.hal-forms+json' }],
      ['GET /kits/9'],
      ['POST /makers', { name: 'Oda' }],
      ['POST /makers', {}],
      ['PATCH /kits/1', { state: 'used', maker: '/makers/1' }],
      ['GET /kits/1/bookings'],
      ['POST /kits/1/bookings', { days: 2 }],
      ['OPTIONS /kits/1/bookings'],
    ];
    const declarations: string[] = [];
    for (const [at, [line, body, headers]] of exchanges.entries()) {
      const { status, text, headers: given } = await send(line, body, headers);
      const [method, path] = line.toLowerCase().replace(/\?.*/, '').replace(/\d+/, '{id}').split(' ');
      const operation = `paths['${path}']['${method}']`;
      const response = `${operation}['responses'][${status}]['content']['${given.get('content-type')}']`;
      // Embedded rows have forms too, which their schema leaves open.
      const shown = JSON.stringify({ ...JSON.parse(text), ...(headers && { _embedded: undefined }) });
      declarations.push(`const ${at === 0 ? 'kit' : `response${at}`}: ${response} = ${shown};`);
      const request = `${operation}['requestBody']['content']['application/json']`;
      const mark = status === 422 ? ' // refused' : '';
      if (body) declarations.push(`const request${at}: ${request} = ${JSON.stringify(body)};${mark}`);
    }
    const source = [
      lines[0],
      ...declarations,
      lines[1],
      'const maker: string | undefined = kit._embedded?.maker && "name" in kit._embedded.maker ? kit._embedded.maker.name : "";',
      "const lost: typeof kit = { state: 'lost' }; // refused",
      'const margin: unknown = response9.margin; // refused',
    ];
    const files = new Map([
      ['/api.ts', astToString(await openapiTS(document))],
      ['/use.ts', source.join('\n')],
    ]);
    const options = {
      strict: true,
      types: [],
      lib: ['lib.es5.d.ts'],
      moduleResolution: ts.ModuleResolutionKind.Bundler,
    };
    const disk = ts.createCompilerHost(options);
    const host = Object.assign(disk, {
      fileExists: (name: string) => files.has(name) || ts.sys.fileExists(name),
      readFile: (name: string) => files.get(name) ?? ts.sys.readFile(name),
    });
    const faults = ts.getPreEmitDiagnostics(ts.createProgram([...files.keys()], options, host)).map((fault) => {
      const line =
        fault.file?.fileName === '/use.ts' && source[fault.file.getLineAndCharacterOfPosition(fault.start!).line];
      return line && line.endsWith('// refused') ? line : ts.flattenDiagnosticMessageText(fault.messageText, '\n');
    });
    expect(faults).toStrictEqual(source.filter((line) => line!.endsWith('// refused')));
  });
});
