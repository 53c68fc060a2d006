import { PAGE_PARAMETERS, type PageParameters } from '../../serializer/pages.js';
import type { HalSerializer } from '../../serializer/hal-serializer.js';
import { uriText } from '../response/header-text.js';
import { HttpError } from '../problems/http-error.js';
import { queryOf, viewOf, type RequestView } from './request-view.js';

/** Options of `readPaging`. */
export interface PagingOptions {
  /** Default: by `offset` if the request has one and no `page`, else by page number. */
  by?: 'page' | 'offset' | 'cursor';
  /** Default 20. */
  defaultLimit?: number;
  /** A larger limit is lowered to this. Default: the serializer's `limits.pageSize`. */
  maxLimit?: number;
  parameters?: Partial<PageParameters>;
}

/** The page that a request asks for. Spread it into the options of `paginate`. */
export interface Paging {
  /** The request's path and query. */
  href: string;
  limit: number;
  /** The rows to skip. It is 0 when paging by cursor. */
  offset: number;
  /** Set when paging by number. It counts from 1. */
  page?: number;
  /** Set when paging by cursor. It is `null` on the first page. */
  cursor?: string | null;
  parameters?: Partial<PageParameters>;
}

/**
 * Reads and bounds the paging parameters of a request.
 * @throws HttpError 400 for one that is not a whole number in range.
 */
export function readPaging(
  serializer: HalSerializer,
  source: Request | RequestView,
  options: PagingOptions = {},
): Paging {
  const request = viewOf(source);
  const query = queryOf(request);
  const { parameters, defaultLimit = 20, maxLimit = serializer.limits.pageSize } = options;
  const names = { ...PAGE_PARAMETERS, ...parameters };
  const limit = Math.min(wholeNumber(query, names.limit, 1, Infinity) ?? defaultLimit, maxLimit);
  // Two slashes would begin a link to another host.
  const common = { href: uriText(request.target).replace(/^\/*/, '/'), limit, ...(parameters && { parameters }) };
  const by = options.by ?? (query.get(names.offset) && !query.get(names.page) ? 'offset' : 'page');
  if (by === 'cursor') return { ...common, offset: 0, cursor: query.get(names.cursor) || null };
  const most = Number.MAX_SAFE_INTEGER - limit;
  if (by === 'offset') return { ...common, offset: wholeNumber(query, names.offset, 0, most) ?? 0 };
  const page = wholeNumber(query, names.page, 1, Math.floor(most / limit)) ?? 1;
  return { ...common, offset: (page - 1) * limit, page };
}

function wholeNumber(query: URLSearchParams, name: string, least: number, most: number): number | undefined {
  const text = query.get(name)?.trim();
  if (!text) return undefined;
  const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
  if (value >= least && value <= most) return value;
  const bound = value > most ? `at most ${most}` : `at least ${least}`;
  throw new HttpError(400, `The parameter '${name}' must be a whole number of ${bound}.`, { code: 'invalid_paging' });
}
