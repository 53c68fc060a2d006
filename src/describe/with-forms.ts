import { Collection, isCollection } from '../builder/collection.js';
import { HalBuilder } from '../builder/hal-builder.js';
import { isRecord, own } from '../data/members.js';
import { PlainWriter } from '../formats/plain/plain-writer.js';
import type { Plan } from '../plan/plan.js';
import { LITERAL } from '../resource/document.js';
import { wrapDocument, type Resource } from '../resource/resource.js';
import type { HalSerializer } from '../serializer/hal-serializer.js';
import type { SerializeOptions } from '../serializer/options.js';
import { scopeOf } from '../serializer/serializer.js';
import type { Actions } from './action.js';
import { linkOf } from './form-values.js';
import { declaredActions, templatesOf, type FormSource, type Occasion } from './templates.js';

/** The options of a serializer's call, and where further forms come from. */
export interface WithFormsOptions extends SerializeOptions {
  actions?: Actions | undefined;
}

/**
 * A value as a HAL-FORMS document: each resource has `_templates` for the forms its class declares and the `actions`.
 *
 * @example stringifyHal(await withForms(hal, order, { context: user }))
 */
export async function withForms(
  serializer: HalSerializer,
  value: unknown,
  options: WithFormsOptions = {},
): Promise<Resource> {
  return wrapDocument(await formsDocument(serializer, await repeatable(value), options, true), LITERAL);
}

/** @param embeds Whether embeds get their forms too. */
export async function formsDocument(
  serializer: HalSerializer,
  value: unknown,
  options: WithFormsOptions,
  embeds: boolean,
): Promise<object> {
  // Actions may be asynchronous and fields are filled from the document, so the walk only marks where forms go.
  // The key is new for each call, which keeps data from posing as a mark.
  const key = `forms${crypto.getRandomValues(new Uint32Array(4)).join('')}`;
  const sources: Pick<FormSource, 'value' | 'plan'>[] = [];
  const mark = (object: object, plan: Plan | undefined): Record<string, number> => ({
    [key]: sources.push({ value: object, plan }) - 1,
  });
  const writer = new PlainWriter();
  await new HalBuilder(writer, { ...serializer.settingsFor(options), extras: mark }).buildAsync(value);
  const root = writer.result as object;

  const selected = options.fields !== undefined || options.embed !== undefined;
  const resources: FormSource[] = [];
  const collect = (document: unknown): void => {
    if (typeof document !== 'object' || document === null) return;
    if (isRecord(document)) {
      const source = sources[own(document, key) as number];
      delete document[key];
      // Only a ready document brings forms of its own. In an object's state they would be data posing as one.
      if (source?.plan) delete document._templates;
      if (document === root) resources.push({ document, value, plan: undefined, ...source, narrowed: selected });
      else if (source && embeds)
        resources.push({ document, ...source, narrowed: selected || options.expose !== undefined });
    }
    Object.values(document).forEach(collect);
  };
  collect(root);

  const { context = serializer.options.context, view, version, actions } = options;
  const occasion: Occasion = {
    context,
    scope: (other) => scopeOf(serializer, { view: other ?? view, version }),
  };
  const all = await Promise.all(
    resources.map(async (written) => {
      const { document, plan } = written;
      const subject = {
        value: written.value,
        type: plan?.target,
        href: linkOf(document, 'self'),
        root: document === root,
      };
      return templatesOf(
        [...((await actions?.(subject)) ?? []), ...declaredActions(written, context)],
        written,
        occasion,
      );
    }),
  );
  resources.forEach(({ document }, index) => {
    if (Object.keys(all[index] ?? {}).length === 0) return;
    document._templates = { ...all[index], ...(isRecord(document._templates) && document._templates) };
  });
  return root;
}

/** The same value with its items in memory, if they come from a source that can be read only once. */
export async function repeatable(pending: unknown): Promise<unknown> {
  const value = await pending;
  const source = isCollection(value) ? value.items : value;
  if (typeof source !== 'object' || source === null) return value;
  const once = Symbol.asyncIterator in source || (Symbol.iterator in source && 'next' in source);
  if (!once) return value;
  const items: unknown[] = [];
  for await (const item of source as AsyncIterable<unknown>) items.push(item);
  return isCollection(value) ? new Collection(items, value) : items;
}
