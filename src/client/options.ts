import type { ResourceLink } from '../resource/link.js';
import type { HalSerializer } from '../serializer/hal-serializer.js';
import type { FormatName } from '../serializer/options.js';
import type { TransportOptions } from './transport/options.js';

/** Options of `HalClient`, which `restStore` takes too. */
export interface ClientOptions extends TransportOptions {
  /** The serializer's media type to ask for and to send. Answers are read in any of them. Default `json`. */
  format?: FormatName;
  /** Reads and writes instances, with its naming, view, version, handlers and media types. */
  serializer?: HalSerializer;
  /** Called when a link that has `deprecation` is followed. */
  onDeprecation?: (link: ResourceLink) => void;
  /**
   * A weak ETag is always compared with the server's just before a write. With `send`, the default, it also goes out as
   * `If-Match`. Choose `compare` for a server that refuses its own weak tags there.
   */
  weakTags?: 'send' | 'compare';
}
