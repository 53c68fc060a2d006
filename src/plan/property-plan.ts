import { DefinitionError } from '../errors/errors.js';
import { Fault } from '../errors/fault.js';
import { Name } from '../formats/writer.js';
import { validatorRules } from '../metadata/compiled/annotations.js';
import type { PropertyDefinition } from '../metadata/definition.js';
import { excludesAll } from '../metadata/merge.js';
import { declaredParts, partsFor, undeclaredIn } from '../metadata/parts.js';
import { lineage } from '../metadata/prototypes.js';
import { definitionOf } from '../metadata/registry.js';
import type { Class, Target } from '../metadata/value-type.js';
import { READING_RESTRICTIONS, restrictionsIn } from '../metadata/visibility/restrictions.js';
import type { Visibility } from '../metadata/visibility/visibility.js';
import { jsonRemoves } from '../models/own-json.js';
import { accessOf, hasMethod } from './access.js';
import type { Draft } from './draft.js';
import { guardView } from './guards/nested-view.js';
import { targetIn, valueScope } from './nested/value-scope.js';
import type { Plan, PropertyPlan, Scope } from './plan.js';
import { planType } from './type-plan.js';

/** What ORMs keep on their entities. These hold copies of other properties, hidden ones included. */
const ORM_INTERNAL = /^(?:\$?__|(?:dataValues|_previousDataValues|_doc)$)/;

export function isReserved(name: string): boolean {
  return name === '_links' || name === '_embedded';
}

/** What a property is planned from. */
type Owner = Pick<Draft, 'target' | 'name' | 'definition' | 'scope'> & {
  readonly settings: Pick<Draft['settings'], 'hal' | 'handlers' | 'name'>;
};

/** For properties that exist in one call only, and so are planned apart from the plan's own. Names stay as they are. */
export function standAlone({ target, name, definition, scope }: Plan): Owner {
  return { target, name, definition, scope, settings: { hal: scope.hal, handlers: [], name: (key) => key } };
}

/** Plans one property. `given` is undefined for one that was found on an object. */
export function planProperty(draft: Owner, key: string, given: PropertyDefinition | undefined): PropertyPlan {
  const { definition, scope, settings, target } = draft;
  const declared = given?.scoped ? given.scoped(given, scope.views, scope.version) : given;
  const isFrozen = definition.readOnly && declared?.readOnly === undefined && !declared?.writeOnly;
  const property: PropertyDefinition = isFrozen ? { ...declared, readOnly: true } : (declared ?? {});
  const byMethod = (property.access ?? definition.access) === 'method';
  const access = accessOf(target, key, property, byMethod, scope);
  const isOpenField = declared === undefined && isOpen(draft, key);
  const allowed = declared
    ? !declared.hide && (declared.show === true || !excludesAll(definition))
    : isOpenField || isInputOnly(draft, key);
  if (allowed && declared) checkReach(draft, key, declared, access.get !== undefined);
  const type = property.type === undefined ? undefined : planType(property.type, settings.handlers);
  const visible = allowed && !definition.hide && !isHidden(targetIn(type)) && scope.includes(property);
  const embedded = settings.hal && Boolean(property.embedded);
  const rel = typeof property.embedded === 'string' && embedded ? property.embedded : undefined;
  const name = rel ?? property.name ?? (target === Object ? key : settings.name(access.label));
  const shown = visible && !property.writeOnly && (declared !== undefined || (isOpenField && !isWithheld(draft, key)));
  const guarded = allowed ? guardView(draft.name, key, property, type, scope) : property;
  const { when, serialize, skipWhenEmpty, inline, maxDepth } = guarded;
  const adjusted = serialize !== undefined || maxDepth !== undefined || Boolean(skipWhenEmpty);
  return {
    key,
    name: new Name(name, true, property.xml),
    definition: guarded,
    declared: declared !== undefined,
    shown,
    settable:
      visible && !property.readOnly && (access.writable || (access.constructed && definition.construct !== undefined)),
    embedded,
    type,
    when: condition(property, scope),
    get: access.get,
    set: access.set,
    scope: valueScope(property, type, scope),
    adjusted,
    simple: shown && !(adjusted || embedded || inline || when || access.get),
  };
}

function isHidden(target: Target | undefined): boolean {
  return target !== undefined && definitionOf(target)?.hide === true;
}

/** Whether a property that nothing declares is shown. */
function isOpen({ definition, target }: Owner, key: string): boolean {
  if (excludesAll(definition)) return false;
  if (isReserved(key) || target === Object) return true;
  if (ORM_INTERNAL.test(key)) return false;
  // `_password` backs a declared `password`, whose rules must not be bypassed.
  if (key.startsWith('_') && Object.hasOwn(definition.properties ?? {}, key.slice(1))) return false;
  if (!/^[_$]/.test(key) || key === '_id') return true;
  // A subclass that declares nothing may be a generated proxy, which marks its own fields this way.
  return partsFor(target).length > 0 || lineage(target).every((one) => partsFor(one).length === 0);
}

/** Whether a field that only its name keeps out of output, such as `__v`, is meant to be set from input. */
function isInputOnly({ definition, target }: Owner, key: string): boolean {
  if (excludesAll(definition) || key === '__proto__') return false;
  const backed = key.startsWith('_') ? definition.properties?.[key.slice(1)] : undefined;
  if (backed && restrictionsIn(backed, READING_RESTRICTIONS).length > 0) return false;
  if (key === '_id' && undeclaredIn(target) === 'copy') return true;
  return validatorRules(target).some(({ propertyName }) => propertyName === key);
}

/** Whether a property that nothing declares is known to be left out by other means, though input may set it. */
function isWithheld({ definition, target, scope }: Owner, key: string): boolean {
  if (definition.unwritten?.includes(key)) return true;
  if (typeof target !== 'function' || scope.modelOf(target.prototype as object)) return false;
  // A definition takes the place of `toJSON`, and must not bring back what that removed. class-transformer ignores it.
  return lineage(target).some((one) => declaredParts(one).length > 0) && jsonRemoves(target as Class, key);
}

function checkReach({ target }: Owner, key: string, property: PropertyDefinition, hasGetter: boolean): void {
  const mistakes = [property.getter, property.setter]
    .filter((method) => typeof method === 'string' && !hasMethod(target, method))
    .map((method) => `names the method '${String(method)}', which the class does not have.`);
  if (property.access === 'method' && !hasGetter && !property.writeOnly) {
    mistakes.push("has access 'method', but the class has no get, is or has method for it.");
  }
  if (key.startsWith('#') && !hasGetter && !property.writeOnly) mistakes.push('is private, so it needs a getter.');
  if (property.readOnly && property.writeOnly) mistakes.push('cannot be both readOnly and writeOnly.');
  if (property.inline && property.embedded) mistakes.push('cannot be both inline and embedded.');
  const { attribute, attributeMap, value, list, map } = property.xml ?? {};
  if ([attribute, attributeMap, value, list, map].filter(Boolean).length > 1) {
    mistakes.push('can be only one of an XML attribute, attribute map, value, list and map.');
  }
  if (mistakes.length > 0) throw new DefinitionError(mistakes);
}

/** Compiles a `when`. */
export function condition({ when }: Visibility, scope: Scope): PropertyPlan['when'] {
  if (when === undefined) return undefined;
  const test = scope.getter(when);
  return (object, context) => {
    const result = test(object, context);
    // A promise is truthy, so taking it as an answer would show what it may be about to refuse.
    if (typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function') {
      if (result instanceof Promise) result.catch(() => undefined);
      throw new Fault('async_condition', "has a 'when' that gives a promise. Put the answer in the context instead");
    }
    return Boolean(result);
  };
}
