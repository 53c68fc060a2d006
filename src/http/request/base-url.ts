import { parse } from 'content-type';
import type { HalSerializer } from '../../serializer/hal-serializer.js';
import { uriText } from '../response/header-text.js';
import type { BaseUrlOptions } from '../options.js';
import type { RequestView } from './request-view.js';

const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;
const PATH = /^(?:\/[^/\\?#]+)+\/?$/;

/**
 * The base of one response. One with an origin stands as given. Otherwise it is put together from the outside in:
 * origin, the proxy's prefix, the prefix of `mount`, and the path given.
 */
export function baseUrlOf(
  serializer: HalSerializer,
  request: RequestView,
  options: BaseUrlOptions,
): string | undefined {
  const { baseUrl, trustProxy } = options;
  const given = (typeof baseUrl === 'function' ? baseUrl(request) : baseUrl) ?? serializer.options.baseUrl;
  const path = given === true ? undefined : given?.toString();
  if (path?.includes('//')) return path;
  const trusted = typeof trustProxy === 'function' ? trustProxy(request) : trustProxy;
  const outside = trusted ? forwardedBase(request) : given === true ? originOf(request.scheme, request.host) : '';
  return outside + uriText(request.prefix) + (path ?? '') || undefined;
}

/** With no valid host there is no origin, and links stay relative. */
export function originOf(scheme: string, host: string | undefined): string {
  if (host === undefined || !HOST.test(host)) return '';
  try {
    return new URL(`${scheme}://${host}`).origin;
  } catch {
    return '';
  }
}

function forwardedBase(request: RequestView): string {
  // An element of `Forwarded` has the syntax of media type parameters.
  const standard = parse(`;${request.header('forwarded') ?? ''}`, { comma: true }).parameters;
  const legacy = (name: string): string | undefined => request.header(`x-forwarded-${name}`)?.split(',')[0]?.trim();
  const scheme = firstValid(/^https?$/i, standard.proto, legacy('proto')) ?? request.scheme;
  const host = firstValid(HOST, standard.host, legacy('host')) ?? request.host;
  const port = standard.host === undefined ? firstValid(/^\d{1,5}$/, legacy('port')) : undefined;
  const prefix = firstValid(PATH, legacy('prefix'))?.replace(/\/$/, '') ?? '';
  return originOf(scheme, host && port ? `${host.replace(/:\d+$/, '')}:${port}` : host) + uriText(prefix);
}

function firstValid(pattern: RegExp, ...values: (string | undefined)[]): string | undefined {
  return values.find((value) => value !== undefined && pattern.test(value));
}
