/** A request handler on web standards. */
export type WebHandler = (request: Request) => Response | Promise<Response>;

// Not a header, which a caller could forge.
const PREFIX = Symbol.for('represent-hal.prefix');

/** Tells a mounted handler's responses which path goes before their links. */
export function withPrefix(request: Request, prefix: string): Request {
  return Object.assign(request, { [PREFIX]: prefix });
}

export function prefixOf(request: Request): string {
  return (request as { [PREFIX]?: string })[PREFIX] ?? '';
}

/** Options of `mount`. */
export interface MountOptions {
  /** The path under which the handler lives. It is taken off the URL, and put before the links of `respond`. */
  prefix?: string;
}

/** The prefix with one slash before it and none after. */
export function normalPrefix(prefix = ''): string {
  return prefix.replace(/^\/*/, '/').replace(/\/$/, '');
}

export function isUnder(target: string, prefix: string): boolean {
  return target.startsWith(prefix) && '/?'.includes(target.charAt(prefix.length));
}

/** The rest of a target that is under the prefix. */
export function withoutPrefix(target: string, prefix: string): string {
  return target.slice(prefix.length).replace(/^\/?/, '/');
}
