import { isPlainObject, type Members } from '../../data/members.js';
import type { ModelProperty } from '../../models/model-adapter.js';
import { ownJson, type Model } from '../../models/model.js';
import { sameData } from '../../models/same-data.js';
import type { Scope } from '../../plan/plan.js';
import { notePlace, type Call, type Nested } from './call.js';
import { attempt, isCompound, modelOf, planOf } from './contents.js';
import { guarded } from './guard.js';
import { withWireNames } from './model-names.js';

/** One model whose row is being made. */
interface Outer {
  readonly scope: Scope;
  readonly call: Call;
  /** It and the models that contain it, the outermost first. */
  readonly within: readonly object[];
  /** The one among them that the walk is writing. */
  readonly holder: object;
}

/** What the plan of a model says of a member, before its value is looked at. */
export type Use = 'none' | 'state' | 'embed';

/**
 * A model's own JSON, by the keys of its properties. Each model in it that has a definition is put back as the instance
 * it is, so that it is written by that definition.
 */
export function modelRow(
  object: object,
  model: Model,
  place: Nested | undefined,
  scope: Scope,
  call: Call,
  useOf: (key: string) => Use = (key) => (model.properties.get(key)?.hidden ? 'none' : 'state'),
): unknown {
  const json = ownJson(model, object, place);
  const again = (): unknown => ownJson(model, object);
  if (!isPlainObject(json)) return guarded(json, object, again, scope, call);
  const holder = place && !place.isUsed ? place.holder : object;
  const outer = { scope, call, holder, within: [...(place?.within ?? []), object] };
  const isConformed = outer.within.some((one) => planOf(one, scope));
  const row: Members = {};
  const computed: Members = {};
  for (const name of Object.keys(json)) {
    const column = model.byJsonKey.get(name);
    const use = useOf(column?.key ?? name);
    if (use === 'none' || name === '__proto__') continue;
    const given = json[name];
    const live =
      column || isCompound(given) ? attempt(() => model.adapter.get(object, column?.key ?? name)) : undefined;
    const change = { isComputed: !column || (column.readOnly === true && !column.id && !column.type) };
    const value = merged(given, live, outer, use === 'embed', change);
    row[name] = isConformed && column?.conform ? column.conform(value) : value;
    if (change.isComputed) computed[name] = row[name];
  }
  if (Object.keys(computed).length === 0) return row;
  // Only what the model's code made up can carry a hidden value. A column that is shown as it is cannot.
  const safe = guarded(computed, object, again, scope, call) as Members;
  return Object.fromEntries(Object.entries({ ...row, ...safe }).filter(([key]) => key in safe || !(key in computed)));
}

/** Goes through a member of the JSON and the value it was made from side by side. */
function merged(
  json: unknown,
  live: unknown,
  outer: Outer,
  isEmbed: boolean,
  change: { isComputed: boolean },
): unknown {
  const model = isCompound(live) ? modelOf(live, outer.scope) : undefined;
  if (model) {
    if (json === live || isPlainObject(json)) return nested(live as object, model, json, outer, isEmbed);
    if (sameData(json, idOf(live as object, model)))
      return isEmbed ? nested(live as object, model, live, outer, true) : json;
  } else if (Array.isArray(json) && Array.isArray(live)) {
    const partnerOf = partners(live, outer.scope);
    return json.map((item, index) => merged(item, partnerOf(item, index), outer, isEmbed, change));
  } else if (isPlainObject(json) && (isPlainObject(live) || live instanceof Map)) {
    const inner = (key: string): unknown => (live instanceof Map ? live.get(key) : live[key]);
    const members = Object.entries(json).map(([key, item]) => [key, merged(item, inner(key), outer, false, change)]);
    return Object.fromEntries(members);
  } else if (!isCompound(live) && sameData(json, live)) return json;
  change.isComputed = true;
  return json;
}

function nested(object: object, model: Model, json: unknown, outer: Outer, isEmbed: boolean): unknown {
  const { scope, call, within, holder } = outer;
  const isDefined = planOf(object, scope) !== undefined;
  // A relation that leads back is its key. An embed is cut to its self link, as it is for any class.
  if (within.includes(object)) return isEmbed && isDefined ? object : idOf(object, model);
  const place = { json: json === object ? undefined : (json as Members), within, holder };
  if (!isDefined) {
    const row = modelRow(object, model, place, scope, call);
    return isPlainObject(row) && within.some((one) => planOf(one, scope))
      ? withWireNames(row, scope.plan(model.target))
      : row;
  }
  notePlace(call, object, place);
  return object;
}

function idOf(object: object, { adapter, id }: Model): unknown {
  return id && adapter.get(object, id.key);
}

/** Finds the item that an item of the JSON was made from: by its id, since `toJSON` may have sorted or thinned the list. */
function partners(items: readonly unknown[], scope: Scope): (json: unknown, index: number) => unknown {
  const byId = new Map<string, unknown>();
  let id: ModelProperty | undefined;
  for (const item of items) {
    const model = isCompound(item) ? modelOf(item, scope) : undefined;
    id = model?.id ?? id;
    if (model?.id) byId.set(String(idOf(item as object, model)), item);
  }
  return (json, index) => {
    if (isCompound(json) && modelOf(json, scope)) return json;
    if (!id || byId.size < items.length) return items[index];
    const key = isPlainObject(json) ? (json[id.jsonKey ?? id.key] ?? json.id) : json;
    return key === undefined ? items[index] : byId.get(String(key));
  };
}
