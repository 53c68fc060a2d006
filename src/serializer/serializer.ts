import type { GenericRepresentationBuilder } from '../builder/generic-builder.js';
import type { Settings } from '../builder/settings.js';
import { compiler } from '../compiler/compiler.js';
import { resolveLimits, type Limits } from '../errors/limits.js';
import { ByteBuffer } from '../formats/byte-buffer.js';
import { HAL_JSON, HAL_XML } from '../formats/media-types/hal.js';
import type { MediaType } from '../formats/media-types/media-type.js';
import { mediaTypeNamed, mediaTypesWith } from '../formats/media-types/media-types.js';
import { PlainWriter } from '../formats/plain/plain-writer.js';
import { readDocument } from '../formats/read-document.js';
import type { Writer } from '../formats/writer.js';
import { hydrate } from '../hydrator/hydrate.js';
import {
  hydrateSettings,
  type HydrateOptions,
  type HydrateSettings,
  type ListTarget,
  type TypeTarget,
  type ValueOf,
} from '../hydrator/options.js';
import { normalizeBase } from '../links/base-url.js';
import type { Rule } from '../metadata/rules.js';
import type { Class, GuardedClass, Shape, Target } from '../metadata/value-type.js';
import { namer } from '../plan/naming.js';
import type { Scope } from '../plan/plan.js';
import { Planner } from '../plan/planner.js';
import { checkReachable } from '../plan/reachable.js';
import { selectionOf } from '../plan/selection.js';
import { streamOf } from './byte-stream.js';
import { checkCallOptions, checkSerializerOptions, formatRule } from './check-options.js';
import type { CommonOptions, SerializeOptions, SerializerOptions } from './options.js';
import { takeBytes, takeText, writeAtOnce, writeWhenReady, type Writing } from './writing.js';

/** Options of one call that reads. */
export interface DeserializeOptions<T = unknown>
  extends HydrateOptions<T>, Pick<CommonOptions, 'format' | 'view' | 'version'> {
  /** The encoding of bytes, as a `Content-Type` header names it. */
  charset?: string;
}

const NO_OPTIONS: SerializeOptions = {};

/** What the two serializers share. */
export abstract class Serializer<Hal extends boolean = boolean> {
  /** The options it was made with. */
  readonly options: Readonly<SerializerOptions>;
  /** Its limits, with the defaults filled in. */
  readonly limits: Readonly<Limits>;
  /** HAL JSON, HAL XML and the formats of the option `mediaTypes`. */
  readonly mediaTypes: readonly MediaType[];
  /** @internal Whether it takes definitions as a client of the API needs them. */
  protected readonly clientSide: boolean;
  private readonly formatRule: Rule;
  private readonly planner: Planner;
  private readonly curies: SerializerOptions['curies'];

  protected constructor(options: SerializerOptions, hal: Hal, clientSide: boolean) {
    this.mediaTypes = mediaTypesWith(options?.mediaTypes);
    this.formatRule = formatRule(this.mediaTypes);
    checkSerializerOptions(options, this.formatRule);
    this.options = { ...options };
    this.clientSide = clientSide;
    this.limits = resolveLimits(options.limits);
    this.curies = Object.keys(options.curies ?? {}).length > 0 ? options.curies : undefined;
    const { routes, handlers = [], models = [], functions = {} } = options;
    this.planner = new Planner({
      hal,
      routes,
      handlers,
      models,
      functions,
      name: namer(options.naming),
      hasCuries: Boolean(this.curies),
      clientSide,
    });
  }

  protected abstract builder(writer: Writer, settings: Settings): GenericRepresentationBuilder;

  /**
   * Writes a value as text.
   *
   * @example hal.serialize(order, { view: 'staff', format: 'xml' });
   */
  serialize(value: unknown, options: SerializeOptions = NO_OPTIONS): string {
    return writeAtOnce(this.writingFor(options), value, takeText);
  }

  /** Writes a value as UTF-8, which is the quickest way to a response. The bytes are the caller's to keep. */
  toBytes(value: unknown, options: SerializeOptions = NO_OPTIONS): Uint8Array<ArrayBuffer> {
    return writeAtOnce(this.writingFor(options), value, takeBytes);
  }

  /** Gives the value that parsing the JSON would give. With a shape as `type`, the result has the shape's type. */
  toPlain<Row extends object, Plain>(
    value: readonly NoInfer<Row>[],
    options: SerializeOptions & { type: Shape<Row, Plain> },
  ): Hal extends true ? { _embedded: Record<string, Plain[]> } : Plain[];
  toPlain<Row extends object, Plain>(
    value: NoInfer<Row>,
    options: SerializeOptions & { type: Shape<Row, Plain> },
  ): Plain;
  toPlain(
    value: unknown,
    options?: SerializeOptions & { type?: Class | GuardedClass },
  ): Hal extends true ? Record<string, unknown> : unknown;
  toPlain(value: unknown, options: SerializeOptions = NO_OPTIONS): unknown {
    const writer = new PlainWriter();
    this.builder(writer, this.settingsFor(options)).build(value);
    return writer.result;
  }

  /** Like `serialize`, and awaits the promises in what is shown, side by side. */
  async serializeAsync(value: unknown, options: SerializeOptions = NO_OPTIONS): Promise<string> {
    return writeWhenReady(this.writingFor(options), value, takeText);
  }

  /** Like `toBytes`, and awaits the promises in what is shown, side by side. */
  async toBytesAsync(value: unknown, options: SerializeOptions = NO_OPTIONS): Promise<Uint8Array<ArrayBuffer>> {
    return writeWhenReady(this.writingFor(options), value, takeBytes);
  }

  /**
   * Writes an iterable, an async iterable or a collection of one as the reader asks for it. Cancelling closes the
   * source, and a failure errors the stream.
   */
  stream(value: unknown, options: SerializeOptions = NO_OPTIONS): ReadableStream<Uint8Array> {
    return streamOf(this.writingFor(options, true), value);
  }

  /**
   * Reads text, bytes, a parsed JSON value or a `Resource` into an instance, or into a value of any type, such as
   * `listOf(() => Item)`.
   *
   * @example const order = hal.deserialize(Order, '{"total":30}');
   */
  deserialize<T>(target: Target<T>, input: unknown, options?: DeserializeOptions<NoInfer<T>>): T;
  deserialize<T>(target: ListTarget<T>, input: unknown, options?: DeserializeOptions<never>): T[];
  deserialize<const Type extends TypeTarget>(
    target: Type,
    input: unknown,
    options?: DeserializeOptions<never>,
  ): ValueOf<Type>;
  deserialize(target: Target | TypeTarget, input: unknown, options: DeserializeOptions = {}): unknown {
    const settings = this.settingsFor(options);
    const { scope, limits } = settings;
    const document = readDocument(input, {
      format: options.format,
      mediaTypes: this.options.mediaTypes,
      charset: options.charset,
      limits,
      generic: !scope.hal,
    });
    return hydrate(target, document, scope, hydrateSettings(options, settings, this.selfHrefFor(options)));
  }

  /** Checks the definitions of these classes, and of those they declare, now and not on first use. */
  check(...targets: Target[]): void {
    checkReachable(targets, scopeOf(this));
  }

  /** What a builder needs to walk with this serializer's options and these. For people who write a format. */
  settingsFor(options: SerializeOptions = NO_OPTIONS): Settings {
    if (options !== NO_OPTIONS) checkCallOptions(options, this.options, this.formatRule);
    const defaults = this.options;
    return {
      scope: this.planner.scope(options.view ?? defaults.view, options.version ?? defaults.version),
      context: options.context === undefined ? defaults.context : options.context,
      base: normalizeBase(options.baseUrl ?? defaults.baseUrl),
      omitNulls: (options.nulls ?? defaults.nulls) === 'omit',
      maxDepth: options.maxDepth ?? defaults.maxDepth ?? Infinity,
      strict: defaults.strict === true,
      limits: this.limits,
      routes: defaults.routes,
      curies: this.curies,
      type: options.type,
      selection: selectionOf(options.fields, options.embed, options.expose),
      extras: undefined,
    };
  }

  protected abstract selfHrefFor(options: CommonOptions): HydrateSettings['selfHref'];

  /** These options over the serializer's own. Routes and handlers add up, with the new ones first. */
  protected extended(options: SerializerOptions): SerializerOptions {
    const own = this.options;
    return {
      ...own,
      ...options,
      routes: [options.routes ?? [], own.routes ?? []],
      handlers: [...(options.handlers ?? []), ...(own.handlers ?? [])],
      models: [...(options.models ?? []), ...(own.models ?? [])],
      mediaTypes: [...(own.mediaTypes ?? []), ...(options.mediaTypes ?? [])],
      curies: { ...own.curies, ...options.curies },
      functions: { ...own.functions, ...options.functions },
      limits: { ...own.limits, ...options.limits },
    };
  }

  /** @param streamed True for a document that keeps its buffer for longer than the call. */
  private writingFor(options: SerializeOptions, streamed: boolean = false): Writing {
    const settings = this.settingsFor(options);
    const defaults = this.options;
    const type = mediaTypeNamed(options.format ?? defaults.format ?? HAL_JSON.name, this.mediaTypes);
    const pretty = options.pretty ?? defaults.pretty ?? false;
    const typed = options.typed ?? defaults.typed ?? false;
    const cdata = options.cdata ?? defaults.cdata ?? false;
    const isBuiltIn = type.writer === HAL_JSON.writer || type.writer === HAL_XML.writer;
    // Somebody else's writer might go on using its output after the call, so it never gets the shared buffer.
    const buffer = isBuiltIn && !streamed ? ByteBuffer.borrow() : new ByteBuffer();
    const writer = type.writer(buffer, { pretty, typed, cdata, generic: !settings.scope.hal });
    const builder = this.builder(writer, settings);
    builder.walk.identifies = !isBuiltIn;
    if (type.writer === HAL_JSON.writer && !pretty && defaults.compile !== false) builder.walk.compiler = compiler;
    return { builder, writer, buffer };
  }
}

/** The plans of a serializer for a view and version. */
export function scopeOf(serializer: Serializer, options: Pick<CommonOptions, 'view' | 'version'> = {}): Scope {
  return serializer.settingsFor({ view: options.view, version: options.version }).scope;
}
