import '../symbol-metadata.js';
import { isRecord } from '../../data/members.js';
import { DefinitionError } from '../../errors/errors.js';
import type { Definition, PropertyDefinition } from '../definition.js';
import { addDefinition, refuseHiddenArray, tick } from '../parts.js';
import type { Class, GuardedClass } from '../value-type.js';

/** Goes on a class, in standard and in `experimentalDecorators` mode. */
export type OnClass<T = unknown> = (target: Class<T> | GuardedClass<T>, context?: { readonly kind: 'class' }) => void;

/** Goes on a field, getter or method, in standard and in `experimentalDecorators` mode. */
export interface OnMember {
  (target: unknown, context: ClassMemberDecoratorContext): void;
  (target: object, key: string, descriptor?: PropertyDescriptor): void;
}

/** A decorated member. `access` is there for a `#private` one, which no key reaches. */
interface Member {
  key: string;
  isMethod: boolean;
  access?: { get?(object: unknown): unknown; set?(object: unknown, value: unknown): void };
}

type Part = Definition<never>;

/** The one function behind all decorators. */
export function decorator(
  onClass: Part | undefined,
  onMember: ((member: Member) => Part) | undefined,
): OnClass & OnMember {
  // The two modes apply decorators in different orders, but both evaluate them in source order.
  const time = tick();
  return (target: unknown, given?: { readonly kind: string } | string | symbol): void => {
    const context = given as DecoratorContext | string | symbol | undefined;
    const standard = typeof context === 'object' ? context : undefined;
    if (standard && !standard.metadata) {
      throw new DefinitionError('Decorators need a compiler with decorator metadata, such as TypeScript 5.2 or later.');
    }
    if (context === undefined || standard?.kind === 'class') {
      if (!onClass) throw new DefinitionError(`A property decorator is on the class ${(target as Class).name}.`);
      refuseHiddenArray(target as object, onClass);
      return addDefinition(standard?.metadata ?? (target as object), onClass, time);
    }
    const key = standard ? standard.name : (context as string | symbol);
    if (!onMember) throw new DefinitionError(`A class decorator is on the member '${String(key)}'.`);
    if (typeof key !== 'string' || (standard ? standard.static : typeof target === 'function')) {
      throw new DefinitionError(`'${String(key)}' is static or named by a symbol, so it cannot be represented.`);
    }
    const member = {
      key,
      isMethod: standard?.kind === 'method',
      access: standard?.private ? standard.access : undefined,
    };
    addDefinition(standard?.metadata ?? (target as object).constructor, onMember(member), time, key);
  };
}

/** Written without its brackets, a decorator is called with the member itself, and would declare nothing. */
export function takesNothing(name: string, given: readonly unknown[]): void {
  if (given.length > 1 || (typeof given[0] === 'function' && given[0].prototype))
    throw new DefinitionError(`@${name} needs brackets: @${name}().`);
  if (given[0] !== undefined)
    throw new DefinitionError(`@${name} takes no argument. For a condition, use @Show({ when }).`);
}

/** Spreading anything else, such as `false` or a function, would give no options and no error. */
export function optionsOf<T>(name: string, options: T): T {
  if (isRecord(options)) return options;
  throw new DefinitionError(`@${name} takes an object of options, such as { when }.`);
}

/** A constant that is undefined, as in an import cycle, would lift the restriction. */
export function argumentOf<T>(name: string, value: T): T {
  if (value !== undefined) return value;
  throw new DefinitionError(`The argument of @${name} is undefined.`);
}

export function classDecorator<T>(definition: Definition<T>): OnClass<T> {
  return decorator(definition as Part, undefined);
}

/** Says the same of a whole class or of one property. */
export function classOrPropertyDecorator(rules: Pick<Definition, 'access' | 'hide' | 'readOnly'>): OnClass & OnMember {
  return decorator(rules, (member) => propertyPart(member, rules));
}

export function propertyDecorator<T>(property: PropertyDefinition<T>): OnMember {
  return decorator(undefined, (member) => propertyPart(member, property));
}

function propertyPart<T>(member: Member, property: PropertyDefinition<T>): Part {
  const reach: PropertyDefinition = {};
  const { get, set } = member.access ?? {};
  if (get) reach.getter = member.isMethod ? (object) => callPrivate(member, object) : (object) => get(object);
  if (set) reach.setter = (object, value) => set(object, value);
  return { properties: { [member.key]: { ...reach, ...property } } } as Part;
}

export function callPrivate({ access }: Member, object: unknown, ...args: unknown[]): unknown {
  return (access?.get?.(object) as (...args: unknown[]) => unknown).apply(object, args);
}
