import { instantiate } from '../../hydrator/fields/sample.js';
import { slotsOf } from '../../hydrator/slots.js';
import type { Method } from '../../metadata/routes/route-options.js';
import type { Plan } from '../../plan/plan.js';
import { idProperties } from '../../store/ids.js';
import type { Store } from '../../store/store.js';
import { propertiesOf } from '../query/fields.js';
import { isHandled, type Endpoint } from './endpoint.js';

/** The methods by which a route applies input to a class that can take none. */
export function hopelessWrites(endpoint: Endpoint, plan: Plan, store: Store): Method[] {
  const writes = endpoint.methods.filter(
    (method) => method !== 'GET' && method !== 'DELETE' && !endpoint.actions[method] && !isHandled(endpoint, method),
  );
  return writes.length > 0 && !takesInput(plan) && !hasOpenColumn(plan, store) ? writes : [];
}

/** Whether a route's POST has to make an instance of a class whose constructor insists on arguments. */
export function cannotCreate(endpoint: Endpoint, plan: Plan): boolean {
  if (!endpoint.collection || !endpoint.methods.includes('POST') || endpoint.actions.POST) return false;
  if (plan.discriminator || plan.definition.construct) return false;
  // A constructor without parameters may fail only for now, as one that makes a random id does while a worker starts.
  if (typeof plan.target !== 'function' || plan.target.length === 0) return false;
  try {
    instantiate(plan);
    return false;
  } catch {
    return true;
  }
}

function takesInput(plan: Plan): boolean {
  const { construct, properties = {} } = plan.definition;
  if (plan.discriminator || construct || slotsOf(plan).all.length > 0) return true;
  // A caller's views are not known yet.
  const views = Object.values(properties).flatMap((property) => property.views ?? []);
  return views.length > 0 && slotsOf(plan.scope.inView(views).plan(plan.target)).all.length > 0;
}

/** An ORM's entity may have no field until it is loaded. */
function hasOpenColumn(plan: Plan, store: Store): boolean {
  const ids = idProperties(plan.target);
  return propertiesOf(plan, store).some(({ key, declared, settable }) => settable && !declared && !ids.includes(key));
}
