import { compileFunction } from 'node:vm';
import { transformSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { define, displayName, HalSerializer } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { parseDefinitions } from 'represent-hal/config';
import { jsonSchema } from 'represent-hal/describe';
import { memoryStore } from 'represent-hal/store';

const hal = new HalSerializer();

function minified(options = {}) {
  const source = '(() => { class Order { id = 1; total = 2 } report(Order, Order) })()';
  let Order;
  compileFunction(transformSync(source, { minify: true, ...options }).code, ['report'])((given) => (Order = given));
  return define(Order, { properties: { total: { type: 'integer' } }, routes: [{ crud: '/orders' }] });
}

describe('a class whose name a minifier has mangled', () => {
  it('is still written and read, and messages do not use that name', () => {
    const Order = minified();
    expect(hal.toPlain(new Order())).toMatchObject({ id: 1, total: 2 });
    expect(() => hal.deserialize(Order, { total: 'x' })).toThrow(/^Resource.total /);
  });

  it('is refused in a schema and in an API', () => {
    const Order = minified();
    expect(() => jsonSchema(hal, Order)).toThrow(/\(with total\) has a name that a minifier seems to have mangled/);
    expect(() => createApi({ classes: [Order], store: memoryStore([Order]) })).toThrow('minifier');
  });

  it('gets its name back from a definition, a file or the minifier', () => {
    const classes = [define(minified(), { name: 'Order' }), minified({ keepNames: true }), minified()];
    parseDefinitions('Order: {}', { classes: { Order: classes[2] } });
    expect(classes.map((one) => jsonSchema(hal, one).title)).toStrictEqual(['Order', 'Order', 'Order']);
  });
});

it('takes a short name in ordinary source as it is', () => {
  expect([class A {}, class Ad {}, class Tag {}].map(displayName)).toStrictEqual(['A', 'Ad', 'Tag']);
});
