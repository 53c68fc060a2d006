import { classOf } from '../../metadata/prototypes.js';

/** A private field as it is written, and as TypeScript, esbuild, Babel and SWC compile it for older engines. */
const PRIVATE_FIELD = /\bthis\.#|private_?(?:field|add|get|set)\w*\)?\(this\b|\.set\(this,/i;

/** The methods by which a value says what it is. They change nothing, so they are safe to call. */
const CONVERSIONS = ['toString', 'valueOf', 'toJSON'];

const classes = new WeakMap<object, boolean>();

/** Whether an instance holds something that a copy of its fields would lack. */
export function hasPrivateState(instance: object): boolean {
  const prototype = Object.getPrototypeOf(instance) as object | null;
  if (prototype === null || prototype === Object.prototype || prototype === Array.prototype) return false;
  let answer = classes.get(prototype);
  if (answer === undefined) {
    // No reflection shows a private field, which leaves the class's source and how its instances behave.
    answer = prototypesOf(instance).some((one) => usesPrivateField(classOf(one))) || conversionsOf(instance).length > 0;
    classes.set(prototype, answer);
  }
  return answer;
}

export function usesPrivateField(code: unknown): boolean {
  return typeof code === 'function' && PRIVATE_FIELD.test(Function.prototype.toString.call(code));
}

/** What those of an instance's conversions give that depend on its private state. */
export function conversionsOf(instance: object): unknown[] {
  return CONVERSIONS.flatMap((name) => {
    const method: unknown = Reflect.get(instance, name);
    if (typeof method !== 'function' || method === Reflect.get(Object.prototype, name)) return [];
    return privateReading(instance, (object) => method.call(object));
  });
}

/** What `read` gives, in a list, if it cannot do without the instance's private state. Otherwise an empty list. */
export function privateReading(instance: object, read: (object: object) => unknown): unknown[] {
  return needsPrivateState(instance, read) ? attempted(() => read(instance)) : [];
}

/** Tries `read` on a twin that has the instance's fields and nothing else. */
export function needsPrivateState(instance: object, read: (object: object) => unknown): boolean {
  const twin = Object.create(Object.getPrototypeOf(instance), Object.getOwnPropertyDescriptors(instance)) as object;
  try {
    // State in a WeakMap is merely missing, where a private field throws.
    return read(twin) === undefined && attempted(() => read(instance)).length > 0;
  } catch {
    return attempted(() => [read(instance)]).length > 0;
  }
}

/** The prototypes of an instance, the nearest first, short of `Object`'s. */
export function prototypesOf(instance: object): object[] {
  const prototype = Object.getPrototypeOf(instance) as object | null;
  return prototype === null || prototype === Object.prototype ? [] : [prototype, ...prototypesOf(prototype)];
}

/** What `read` gives, in a list. The list is empty if it gives nothing or throws. */
export function attempted(read: () => unknown): unknown[] {
  try {
    const value = read();
    return value === undefined ? [] : [value];
  } catch {
    return [];
  }
}
