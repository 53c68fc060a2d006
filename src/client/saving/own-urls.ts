import type { Session } from '../session.js';
import { isSuccess, resolveUrl, type Reply } from '../transport/exchange.js';
import type { Revision } from './revisions.js';

/** Whether a document is known to live at a URL: it was read there, was saved there, or links to it as `self`. */
export function isUrlOf(session: Session, { urls, read }: Revision, url: string): boolean {
  return urls.includes(url) || url === selfOf(session, read);
}

/**
 * Whether a URL with another query, or another spelling of the path, leads to the same resource. Only the server can
 * tell `/kilns/3?notify=1` from `/settings?user=4`, which it does by the self link.
 */
export async function isAlias(
  session: Session,
  revision: Revision,
  url: string,
  read: () => Promise<Reply>,
): Promise<boolean> {
  if (!revision.urls.some((own) => plainPathOf(own) === plainPathOf(url))) return false;
  const present = await read();
  const self = isSuccess(present) ? selfOf(session, present) : undefined;
  return self !== undefined && self === selfOf(session, revision.read);
}

function plainPathOf(url: string): string {
  const { origin, pathname } = new URL(url);
  const decoded = pathname.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return origin + decoded.replace(/\/$/, '');
}

function selfOf(session: Session, read: Reply): string | undefined {
  try {
    const self = session.codec.parse(read).link('self');
    return self && resolveUrl(self.expand(), read.url);
  } catch {
    // A self link that cannot be requested is not where this write goes.
    return undefined;
  }
}
