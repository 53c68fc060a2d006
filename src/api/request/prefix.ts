import { uriText } from '../../http/response/header-text.js';
import { isUnder, normalPrefix, withoutPrefix } from '../../http/request/mounting.js';
import { viewOf, type RequestView } from '../../http/request/request-view.js';

/**
 * The request as an API that lives at `prefix` sees it, and whether it is for that path. The `Request` itself is not
 * replaced, since hooks may need what a runtime has put on it. A prefix that `mount` took off is not taken off again.
 */
export function incomingOf(request: Request, given: string | undefined): { incoming: RequestView; isInside: boolean } {
  const view = viewOf(request);
  const prefix = uriText(normalPrefix(given));
  if (view.prefix.endsWith(prefix)) return { incoming: view, isInside: true };
  const isInside = isUnder(view.target, prefix);
  const target = isInside ? withoutPrefix(view.target, prefix) : view.target;
  return { incoming: { ...view, target, prefix: view.prefix + prefix }, isInside };
}
