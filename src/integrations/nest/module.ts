import {
  Inject,
  type DynamicModule,
  type FactoryProvider,
  type INestApplication,
  type ModuleMetadata,
  type OnModuleInit,
  type Type,
} from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModuleRef, ModulesContainer } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';
import { Binding, type AdapterOptions } from '../binding.js';
import { normalPrefix, type MountOptions, type WebHandler } from '../../http/request/mounting.js';
import type { HalSerializer } from '../../serializer/hal-serializer.js';
import { mount as mountOnExpress } from '../express.js';
import { mount as mountOnFastify } from '../fastify.js';
import { admitBodyTypes } from '../node/fastify-bridge.js';
import { HalExceptionFilter } from './exception-filter.js';
import { parameterGuard } from './parameters.js';
import { BINDING, framework } from './platform.js';
import { describeControllers } from './swagger/describe-controllers.js';
import { pipeFinder } from './validation/validation-pipes.js';

/** The defaults of every route. `R` is the platform's request. */
export interface HalOptions<R = unknown> extends AdapterOptions<R> {
  /** `false` leaves the application's exceptions to Nest. Default: all are answered with problem documents. */
  problems?: boolean;
}

/** What the factory of `HalModule.forRootAsync` gives. */
export interface HalSetup<R = unknown> extends HalOptions<R> {
  serializer: HalSerializer;
}

/** Options of `HalModule.forRootAsync`. */
export interface HalAsyncOptions<R = unknown>
  extends Pick<ModuleMetadata, 'imports'>, Pick<FactoryProvider<HalSetup<R>>, 'inject' | 'useFactory'> {}

const SETUP = Symbol('represent-hal.setup');

/**
 * Import it once, and `@Hal`, `@HalBody` and `@HalPaging` work in every module.
 *
 * @example const metadata = { imports: [HalModule.forRoot(serializer)], controllers: [OrdersController] };
 */
export class HalModule implements OnModuleInit {
  /** @internal */
  constructor(
    private readonly host: HttpAdapterHost,
    config: ApplicationConfig,
    private readonly binding: Binding<unknown>,
    { serializer, ...options }: HalSetup,
    reference: ModuleRef,
    modules: ModulesContainer,
  ) {
    config.addGlobalGuard(
      parameterGuard({ binding, findPipes: pipeFinder(config, reference), unknown: options.unknown }),
    );
    // Nest tries the last filter first. As an APP_FILTER, this one would hide the application's own.
    if (options.problems !== false) config.addGlobalFilter(new HalExceptionFilter(binding));
    const controllers = [...modules.values()].flatMap((module) => [...module.controllers.values()]);
    describeControllers(
      controllers.map(({ metatype }) => metatype as Type),
      serializer,
      options,
    );
  }

  static forRoot<R>(serializer: HalSerializer, options: HalOptions<R> = {}): DynamicModule {
    return HalModule.forRootAsync({ useFactory: () => ({ ...options, serializer }) });
  }

  /** Takes the serializer and the options from a factory, which may be async and have providers injected. */
  static forRootAsync<R>({ imports, inject, useFactory }: HalAsyncOptions<R>): DynamicModule {
    const bind = ({ serializer, ...options }: HalSetup<R>): Binding<R> =>
      new Binding<R>(serializer, options, framework);
    const providers = [
      { provide: SETUP, inject, useFactory },
      { provide: BINDING, inject: [SETUP], useFactory: bind },
    ];
    return { module: HalModule, global: true, imports, providers, exports: [BINDING] };
  }

  onModuleInit(): void {
    // There is no adapter in an application without HTTP.
    const adapter = this.host.httpAdapter;
    if (adapter?.getType() === 'fastify')
      admitBodyTypes(adapter.getInstance<FastifyInstance>(), this.binding.serializer.mediaTypes);
  }
}
[HttpAdapterHost, ApplicationConfig, BINDING, SETUP, ModuleRef, ModulesContainer].forEach((token, index) =>
  Inject(token)(HalModule, undefined, index),
);

/** Hands every request under the prefix to a web-standard handler. Guards and interceptors do not see them. */
export function mount(app: INestApplication, handler: WebHandler, options: MountOptions = {}): void {
  const adapter = app.getHttpAdapter();
  const prefix = normalPrefix(options.prefix);
  if (adapter.getType() !== 'fastify') app.use(prefix || '/', mountOnExpress(handler));
  else (adapter.getInstance() as FastifyInstance).register(mountOnFastify(handler), { prefix });
}
