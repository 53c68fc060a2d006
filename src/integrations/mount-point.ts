import { isUnder, withoutPrefix } from '../http/request/mounting.js';
import { uriText } from '../http/response/header-text.js';

/** A request's URL, split for a mounted handler. */
export interface MountPoint {
  /** What goes before the handler's links. */
  prefix: string;
  /** The path and query that the handler sees. */
  target: string;
}

const SEGMENTS = /^(?:\/[^/\\]+)*$/;

/**
 * Splits the URL by which the framework routed, which middleware may have rewritten. Links lead to that URL, unless
 * the rewrite only took segments off the front: those are how the caller reaches the application, so they stay.
 *
 * @param prefix The part of `routed` that leads to the handler.
 * @param outer What the framework says that it took off the front, for when the two URLs do not show it.
 */
export function mountPoint(received: string, routed: string, prefix: string, outer = ''): MountPoint {
  const [before, after] = [barePath(received), barePath(routed)];
  const front = before.endsWith(after) ? before.slice(0, before.length - after.length) : outer;
  // Two slashes would begin a link to another host.
  const path = (SEGMENTS.test(front) ? front : '') + prefix.replace(/\/{2,}/g, '/');
  return { prefix: path, target: withoutPrefix(routed, prefix) };
}

/**
 * The part of a target that ends with `prefix`, or `undefined` if there is none.
 * @param route The path at which the middleware stands, without its wildcard. It begins with that of any sub-router.
 */
export function prefixWithin(target: string, prefix: string, route: string): string | undefined {
  const depth = depthOf(route);
  // A parameter of the sub-router may have the same text as the prefix, so the place that the route gives comes first.
  const likeliest = route.replace(/\/$/, '').endsWith(prefix) ? depth - depthOf(prefix) : depth;
  const encoded = uriText(prefix);
  return [likeliest, ...Array(depth).keys()]
    .map((count) => firstSegments(target, count) + encoded)
    .find((path) => isUnder(target, path));
}

/** How many segments the path of a route has. Their text says nothing, since it may have parameters. */
export function depthOf(route: string): number {
  return route.split('/').filter(Boolean).length;
}

export function firstSegments(target: string, count: number): string {
  return (barePath(target).match(/\/+[^/]+/g) ?? []).slice(0, count).join('');
}

function barePath(target: string): string {
  return target.replace(/\/?(?:\?.*)?$/s, '');
}
