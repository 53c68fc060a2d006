import { define } from 'represent-hal';
import { median, millisecondsPerCall } from '../measure.js';
import { orders } from '../pages/orders.js';
import { serializer } from '../pages/serializers.js';

async function firstCallOfClasses(objects: number): Promise<number> {
  const times = [];
  for (let index = 0; index < 31; index++) {
    class Row {
      id = 7;
      name = 'Mill Street Books';
      open = true;
      since = new Date(0);
      secret = 's';
    }
    define(Row, { links: [{ rel: 'self', href: `/rows${index}/{id}` }], properties: { secret: { hide: true } } });
    const value = objects === 1 ? new Row() : Array.from({ length: objects }, () => new Row());
    times.push(await millisecondsPerCall(() => serializer.toBytes(value)));
  }
  return median(times);
}

const first = await millisecondsPerCall(() => serializer.toBytes(orders.rows[0]));
console.log(JSON.stringify({ first, another: await firstCallOfClasses(1), page: await firstCallOfClasses(100) }));
