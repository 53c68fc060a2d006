import type { Rendered } from '../response/representation.js';
import { pathOf, type RequestView } from '../request/request-view.js';
import { SCRIPT } from './bundled-script.js';
import { anchor, element, Markup, type Attributes, type Content } from './markup.js';
import { decoded } from './parts.js';
import { STYLE } from './style.js';

/** What every page of a site shares. */
export interface Site {
  readonly title: string;
  /** The href of its root, ending in a slash. */
  readonly home: string;
  /** The steps from the root to this page. */
  readonly trail: readonly { readonly label: string; readonly href: string }[];
}

export function siteOf(request: RequestView, title: string, base: string): Site {
  const home = base.endsWith('/') ? base : `${base}/`;
  const homePath = home.replace(/^https?:\/\/[^/]*/i, '');
  const path = [request.prefix + pathOf(request), pathOf(request)].find((full) => `${full}/`.startsWith(homePath));
  const steps = (path?.slice(homePath.length) ?? pathOf(request)).split('/').filter(Boolean);
  // To a browser a backslash is a slash, and two at the start name another host.
  const hrefOf = (length: number): string => home + steps.slice(0, length).join('/').replaceAll('\\', '%5C');
  return { title, home, trail: steps.map((step, index) => ({ label: decoded(step), href: hrefOf(index + 1) })) };
}

/** What stands above the content. `data` is for the script. */
interface Top {
  readonly heading: string;
  readonly description?: string | undefined;
  readonly data?: Attributes;
}

/** A whole page, with the policy that allows nothing but its own style, script and origin. */
export async function framed(site: Site, top: Top, ...content: Content[]): Promise<Rendered> {
  const { heading, description, data } = top;
  const steps = site.trail.map(({ label, href }, index) => [
    element('span', { 'aria-hidden': 'true' }, '/'),
    anchor(href, { 'aria-current': index === site.trail.length - 1 && 'page' }, label),
  ]);
  const head = element(
    'head',
    {},
    element('meta', { charset: 'utf-8' }),
    element('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    element('title', {}, heading === site.title ? heading : `${heading} · ${site.title}`),
    element('link', { rel: 'icon', href: 'data:,' }),
    element('style', {}, new Markup(STYLE)),
  );
  const body = element(
    'body',
    data,
    element('header', {}, element('nav', { 'aria-label': 'Path' }, anchor(site.home, {}, site.title), steps)),
    element(
      'main',
      {},
      element(
        'section',
        { class: 'heading' },
        element('h1', {}, heading),
        element('p', { role: 'status' }),
        description !== undefined && element('p', { class: 'note about' }, description),
        element('noscript', { class: 'note' }, 'Forms need JavaScript.'),
      ),
      content,
    ),
    element('script', { type: 'module' }, new Markup(SCRIPT)),
  );
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': await (policy ??= policyOf()),
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'same-origin',
  };
  return { body: `<!doctype html>${element('html', { lang: 'en' }, head, body).source}`, headers };
}

let policy: Promise<string> | undefined;

async function policyOf(): Promise<string> {
  return [
    "default-src 'none'",
    `script-src ${await hashOf(SCRIPT)}`,
    `style-src ${await hashOf(STYLE)}`,
    "connect-src 'self'",
    'img-src data:',
    "form-action 'none'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

async function hashOf(text: string): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return `'sha256-${btoa(String.fromCharCode(...new Uint8Array(digest)))}'`;
}
