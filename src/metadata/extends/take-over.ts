import { isRecord } from '../../data/members.js';
import { HOOK_NAMES, type Definition, type Hook, type PropertyDefinition } from '../definition.js';
import { compose, isCode } from '../expression.js';
import { excludesAll, present } from '../merge.js';
import { describe } from '../prototypes.js';
import type { Target, ValueType } from '../value-type.js';
import { restrictionsIn, WRITING_RESTRICTIONS } from '../visibility/restrictions.js';
import type { MappedType } from './mapped-type.js';

type Entry = [key: string, property: PropertyDefinition];

/** A definition as it applies to the objects of an unrelated class, which lack the source's methods and subtypes. */
export function takeOver(source: Target, definition: Definition, fields: readonly string[] = []): Definition {
  const { hooks } = definition;
  const borrowHook = (hook: Hook): Hook => borrow(source, hook) ?? hook;
  const entries = Object.entries(definition.properties ?? {}).filter(([key]) => !key.startsWith('#'));
  return present({
    ...definition,
    ...{ name: undefined, construct: undefined, routes: undefined, discriminator: undefined },
    hooks: hooks && Object.fromEntries(HOOK_NAMES.map((name) => [name, [hooks[name] ?? []].flat().map(borrowHook)])),
    properties: Object.fromEntries(entries.map(([key, one]) => [key, unbound(source, key, one, fields.includes(key))])),
  });
}

function unbound(source: Target, key: string, property: PropertyDefinition, isField: boolean): PropertyDefinition {
  const member = describe(source, key);
  const getter = borrow(source, property.getter);
  const setField = (object: unknown, value: unknown): boolean => Reflect.set(object as object, key, value);
  const isComputed = member !== undefined && !member.set && !property.setter && !property.writeOnly;
  return present({
    ...property,
    access: undefined,
    getter: getter ?? property.getter,
    setter: borrow(source, property.setter) ?? property.setter ?? (getter && isField ? setField : undefined),
    readOnly: isComputed || property.readOnly,
  });
}

function borrow(source: Target, name: unknown): ((object: unknown, argument: unknown) => unknown) | undefined {
  const method: unknown = typeof name === 'string' ? describe(source, name)?.value : undefined;
  return typeof method === 'function' ? (object, argument): unknown => method.call(object, argument) : undefined;
}

/** What is left of a definition for a class that leaves properties out, or makes them all optional. */
export function narrow(definition: Definition, mapped: MappedType): Definition {
  const entries = Object.entries(definition.properties ?? {});
  const omitted = mapped.omits([...entries.map(([key]) => key), ...(definition.links ?? []).flatMap(variablesOf)]);
  const guarded = entries.filter(
    ([key, one]) => omitted.includes(key) && restrictionsIn(one, WRITING_RESTRICTIONS).length,
  );
  const kept = entries
    .filter(([key]) => !omitted.includes(key))
    .map(([key, one]): Entry => [key, mapped.partial ? present({ ...one, required: undefined }) : one]);
  return present({
    ...definition,
    // It describes the whole of the source.
    schema: undefined,
    properties: Object.fromEntries(kept),
    links: definition.links?.filter((link) => !variablesOf(link).some((name) => omitted.includes(name))),
    unwritten: [...(definition.unwritten ?? []), ...guarded.map(([key]) => key)],
  });
}

/** The properties that a link reads, as far as its declaration shows. */
function variablesOf(link: unknown): string[] {
  if (!isRecord(link) || link.templated) return [];
  if (typeof link.of === 'string') return [link.of];
  const expressions = typeof link.href === 'string' ? (link.href.match(/\{[^}]*\}/g) ?? []) : [];
  const names = link.route === undefined ? expressions.flatMap((one) => one.match(/\w+/g) ?? []) : ['id'];
  return names.filter((name) => !(name in Object(link.params)));
}

/** Only the rules that keep something out, or undefined if there are none. They add nothing to what is written. */
export function onlyRestrictions(definition: Definition): Definition | undefined {
  const closed = excludesAll(definition);
  const entries = Object.entries(definition.properties ?? {}).flatMap(([key, property]): Entry[] => {
    const { getter, setter, view, type, deserialize } = property;
    const restrictions = restrictionsIn(property).map((rule): [string, unknown] => [rule, property[rule]]);
    const kept: PropertyDefinition = present({
      ...Object.fromEntries(restrictions),
      ...{
        view,
        deserialize,
        setter,
        show: closed ? property.show : undefined,
        bounded: property.bounded,
        subtypes: property.subtypes,
      },
      // A getter may mask a field, and a class may hide members of a plain row.
      getter: isCode(getter) ? whereHeld(key, getter) : undefined,
      type: namesClass(type) ? type : undefined,
    });
    return Object.keys(kept).length > 0 ? [[key, kept]] : [];
  });
  const { exclusionPolicy, unwritten, untraced, hide, readOnly } = definition;
  if (!closed && entries.length === 0 && !unwritten?.length && !(untraced || hide || readOnly)) return undefined;
  return present({ exclusionPolicy, unwritten, untraced, hide, readOnly, properties: Object.fromEntries(entries) });
}

function whereHeld(key: string, getter: unknown): PropertyDefinition['getter'] {
  return compose([getter], (get) => (object, context) => {
    return Reflect.get(object, key) === undefined ? undefined : get(object, context);
  });
}

function namesClass(type: ValueType | undefined): boolean {
  if (typeof type !== 'object') return typeof type === 'function';
  return type.kind !== 'enum' && type.kind !== 'handler' && namesClass(type.kind === 'map' ? type.value : type.item);
}
