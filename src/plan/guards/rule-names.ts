import { DefinitionError } from '../../errors/errors.js';
import { annotatedFields } from '../../metadata/compiled/annotations.js';
import type { Definition } from '../../metadata/definition.js';
import { kinOf } from '../../metadata/extends/resolve.js';
import { decoratedMembers } from '../../metadata/parts.js';
import { describe } from '../../metadata/prototypes.js';
import { READING_RESTRICTIONS, restrictionsIn, WRITING_RESTRICTIONS } from '../../metadata/visibility/restrictions.js';
import type { Target } from '../../metadata/value-type.js';
import type { PropertyPlan, Scope } from '../plan.js';
import { areNearTwins, areSurelyOne } from './near-twins.js';

interface Subject {
  readonly target: Target;
  readonly name: string;
  readonly definition: Definition;
  readonly scope: Scope;
}

/**
 * Finds restricting rules whose name is misspelt. A name that the class seems to lack is no proof, since only some
 * objects may have that field. It is a mistake once a near twin of it is about to be written or set.
 */
export class RuleNames {
  /** The columns of an ORM's model, which are known with no object at hand. */
  readonly columns: readonly string[];
  private readonly kin: readonly Target[];
  /** The properties that the class is known to have. */
  private readonly certain: ReadonlySet<string>;
  /** The restricted names that the class is not yet known to have. */
  private readonly doubtful: Set<string>;

  constructor(private readonly subject: Subject) {
    this.kin = kinOf(subject.target);
    const model =
      typeof subject.target === 'function' ? subject.scope.modelOf(subject.target.prototype as object) : undefined;
    this.columns = [...(model?.properties.keys() ?? [])];
    this.certain = new Set([
      ...this.kin.flatMap(decoratedMembers),
      ...annotatedFields(subject.target),
      ...this.columns,
    ]);
    const rules = Object.entries(subject.definition.properties ?? {}).filter(([key, property]) => {
      const exists = this.certain.has(key) || this.kin.some((one) => describe(one, key));
      return !exists && !property.getter && !property.setter && restrictionsIn(property).length > 0;
    });
    this.doubtful = new Set(rules.map(([key]) => key));
  }

  /** The same property, refusing to be written from an object that shows a rule to be meant for it. */
  guard(property: PropertyPlan): PropertyPlan {
    const rules = property.shown ? this.rulesLike(property, false) : [];
    if (rules.length === 0) return property;
    const { get, key } = property;
    return {
      ...property,
      simple: false,
      get: (object, context) => {
        const value: unknown = get ? get(object, context) : Reflect.get(object, key);
        if (value !== undefined) this.demand(rules, key, object);
        return value;
      },
    };
  }

  /** Checks a property against a new instance. */
  check(property: PropertyPlan, sample: object): void {
    const { key } = property;
    const exists = key in sample || this.certain.has(key);
    const rules = this.rulesLike(property, property.settable).filter((rule) => exists || areSurelyOne(rule, key));
    if (property.shown || property.settable) this.demand(rules, key, sample);
  }

  /** Whether the source text of the class leaves a rule in doubt, so that it is worth making an instance. */
  needsSample(): boolean {
    return [...this.doubtful].some((rule) => !this.mentions('(?<![\\w$])', rule));
  }

  private rulesLike({ key, name, definition }: PropertyPlan, reading: boolean): string[] {
    if (definition.show || definition.getter) return [];
    const among = reading ? [...WRITING_RESTRICTIONS, ...READING_RESTRICTIONS] : WRITING_RESTRICTIONS;
    const own = restrictionsIn(definition, among);
    return [...this.doubtful].filter((rule) => {
      const missed = restrictionsIn(this.subject.definition.properties?.[rule] ?? {}, among).some(
        (one) => !own.includes(one),
      );
      return (
        missed &&
        rule !== key &&
        (areNearTwins(rule, key) || (name.text !== key && areNearTwins(rule, name.text)) || covers(rule, key))
      );
    });
  }

  private demand(rules: readonly string[], key: string, object: object): void {
    for (const rule of rules) {
      if (!this.doubtful.has(rule)) continue;
      if (!(rule in object || this.mentions('this\\.', rule) || this.kin.some((one) => rule in newInstance(one)))) {
        throw this.mistake(rule, key);
      }
      this.doubtful.delete(rule);
    }
  }

  private mentions(before: string, rule: string): boolean {
    if (!/^\w+$/.test(rule)) return false;
    const pattern = new RegExp(`${before}${rule}(?![\\w$])`);
    return this.kin.some((one) => typeof one === 'function' && pattern.test(Function.prototype.toString.call(one)));
  }

  private mistake(rule: string, key: string): DefinitionError {
    const { name } = this.subject;
    const advice = covers(rule, key)
      ? "A rule names one property, with no path or pattern. For a nested one, declare the value's type"
      : `Correct the name or, if they are two properties, give '${key}' show: true`;
    return new DefinitionError(
      `${name} has a rule for '${rule}' but no such property, and '${key}' is left open. ${advice}.`,
      {
        path: name,
      },
    );
  }
}

/** Whether a name is a path into this property, a list that has it or a pattern that matches it. */
function covers(rule: string, key: string): boolean {
  if (/[.[]/.test(rule)) return rule.split(/[.[]/)[0] === key;
  if (!rule.includes('*')) return rule.split(/\s*[,|]\s*/).includes(key);
  return key.startsWith(rule.slice(0, rule.indexOf('*'))) && key.endsWith(rule.slice(rule.lastIndexOf('*') + 1));
}

/** An object with the fields of a new instance, or with none if the class cannot be made without arguments. */
export function newInstance(target: Target): object {
  try {
    return typeof target === 'function' ? (Reflect.construct(target, []) as object) : {};
  } catch {
    return {};
  }
}
