import { isRecord, own } from '../../data/members.js';
import type { Source } from '../../hydrator/source.js';
import { selectionOf, type Selection } from '../../plan/selection.js';
import type { Exchange } from '../request/exchange.js';

/** The name of the method that applies the input in place of the hydrator. */
export function handlerNameOf({ endpoint: { handler }, method }: Exchange): string | undefined {
  return typeof handler === 'string' ? handler : (own(handler, method) as string | undefined);
}

export async function runHandler(name: string, object: object, { body }: Source, exchange: Exchange): Promise<void> {
  const exposed = narrowed(body, selectionOf(undefined, undefined, exchange.endpoint.expose));
  await Reflect.apply(Reflect.get(object, name), object, [exposed, exchange.caller.context]);
}

/** What `expose` leaves of a body for a handler, which the hydrator never sees. */
function narrowed(value: unknown, bound: Selection | undefined): unknown {
  if (Array.isArray(value) && bound) return value.map((item) => narrowed(item, bound));
  if (!isRecord(value) || !bound) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, member]) => {
      const inner = name === '_links' || name === '_embedded' ? bound : bound.state(name);
      return inner === false ? [] : [[name, narrowed(member, name === '_links' ? whole(bound) : inner)]];
    }),
  );
}

/** Keeps or drops members, and looks no further in. */
function whole(bound: Selection): Selection {
  const state = (name: string): false | undefined => (bound.state(name) === false ? false : undefined);
  return { state, embed: state };
}
