import type { ResourceLink } from '../resource/link.js';
import type { HalSerializer } from '../serializer/hal-serializer.js';
import type { Format } from '../serializer/options.js';
import type { TransportOptions } from './transport/options.js';

/** Options of `HalClient`, which `restStore` takes too. */
export interface ClientOptions extends TransportOptions {
  /** What to ask for and to send. Either is read. Default `json`. */
  format?: Format;
  /** Reads and writes instances, with its naming, view, version and handlers. */
  serializer?: HalSerializer;
  /** Called when a link that has `deprecation` is followed. */
  onDeprecation?: (link: ResourceLink) => void;
  /**
   * A weak ETag is always compared with the server's just before a write. With `send`, the default, it also goes out as
   * `If-Match`. Choose `compare` for a server that refuses its own weak tags there.
   */
  weakTags?: 'send' | 'compare';
}
