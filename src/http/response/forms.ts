import type { Actions } from '../../describe/action.js';
import { withForms } from '../../describe/with-forms.js';
import { stringifyHal } from '../../serializer/stringify-hal.js';
import type { Representation } from './representation.js';

/** Options of `halForms`. */
export interface FormsOptions {
  /** What this caller may do, beyond the forms that classes declare. */
  actions?: Actions | undefined;
}

/**
 * The representation `application/prs.hal-forms+json`: HAL with `_templates`.
 *
 * @example respond(hal, request, order, { representations: [halForms()] })
 */
export function halForms({ actions }: FormsOptions = {}): Representation {
  return {
    mediaType: 'application/prs.hal-forms+json',
    name: 'hal-forms',
    async render({ serializer, value, options }) {
      const resource = await withForms(serializer, value, { ...options, actions });
      return { body: stringifyHal(resource, { pretty: options.pretty ?? serializer.options.pretty }) };
    },
  };
}
