import { isPlainObject } from '../data/members.js';
import { Fault } from '../errors/fault.js';
import { classOf } from '../metadata/prototypes.js';
import { displayName } from '../metadata/registry.js';
import { isResource } from '../resource/resource.js';
import { isCollection } from './collection.js';
import { isSequence, isThenable } from './kinds.js';
import type { Walk } from './walk.js';

/** Runs a stretch of a walk, and gives a fault in it the path at which it was found. */
export function run<T>(walk: Walk, stretch: () => T): T {
  try {
    return stretch();
  } catch (error) {
    const overflow = error instanceof RangeError && /call stack/i.test(error.message);
    const fault = overflow ? new Fault('too_deep', 'is nested more deeply than the call stack allows', error) : error;
    throw fault instanceof Fault ? fault.toError(walk.trail.path(rootName(walk))) : error;
  }
}

function rootName({ root, settings }: Walk): string {
  if (typeof root !== 'object' || root === null || isThenable(root)) return '';
  if (isResource(root) || isCollection(root) || isSequence(root)) return '';
  const target = settings.type ?? (isPlainObject(root) ? undefined : classOf(Object.getPrototypeOf(root) as object));
  return target ? displayName(target) : '';
}
