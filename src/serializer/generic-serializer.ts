import { GenericRepresentationBuilder } from '../builder/generic-builder.js';
import type { Settings } from '../builder/settings.js';
import type { Writer } from '../formats/writer.js';
import type { SerializerOptions } from './options.js';
import { Serializer } from './serializer.js';

/** Writes and reads plain JSON and XML by the same definitions: no links, and embeds as ordinary properties. */
export class GenericSerializer extends Serializer<false> {
  constructor(options?: SerializerOptions);
  /** @internal */
  constructor(options: SerializerOptions, clientSide: boolean);
  constructor(options: SerializerOptions = {}, clientSide: boolean = false) {
    super(options, false, clientSide);
  }

  /** A new serializer with these options over this one's. Routes, handlers, CURIEs and functions add up. */
  extend(options: SerializerOptions): GenericSerializer {
    return new GenericSerializer(this.extended(options), this.clientSide);
  }

  protected builder(writer: Writer, settings: Settings): GenericRepresentationBuilder {
    return new GenericRepresentationBuilder(writer, settings);
  }

  protected selfHrefFor(): undefined {
    return undefined;
  }
}
