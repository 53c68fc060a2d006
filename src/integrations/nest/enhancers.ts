import type { NestRoute } from './route.js';

/** The pipes or interceptors on a route's controller and then on its method, each as a class or an instance. */
export function enhancersOf({ controller, method }: NestRoute, kind: 'pipes' | 'interceptors'): unknown[] {
  return [controller, method].flatMap((target): unknown[] => Reflect.getMetadata(`__${kind}__`, target) ?? []);
}

/** Whether a pipe or interceptor is this class, a subclass, or an instance of either. */
export function isEnhancer(enhancer: unknown, type: abstract new (...parameters: never[]) => object): boolean {
  const prototype: unknown = typeof enhancer === 'function' ? enhancer.prototype : enhancer;
  return prototype === type.prototype || prototype instanceof type;
}
