import type { FormMethod, InputType } from '../metadata/form-definition.js';

/** One value a field may take, and the words for it. */
export interface Choice {
  readonly prompt: string;
  readonly value: string;
}

/** The values a field may take: listed, or the items of the collection at a link. */
export type Choices = { readonly inline: readonly Choice[] } | { readonly link: { readonly href: string } };

/** One field of a HAL-FORMS template. `properties`, `item` and `json` extend that format, which has only flat text. */
export interface FormProperty {
  name: string;
  prompt: string;
  type: InputType;
  required?: boolean | undefined;
  /** What the resource has now, as it is to be sent back. */
  value?: unknown;
  /** The property's description. */
  placeholder?: string | undefined;
  min?: number | undefined;
  max?: number | undefined;
  step?: number | undefined;
  minLength?: number | undefined;
  maxLength?: number | undefined;
  regex?: string | undefined;
  options?: (Choices & { minItems?: number | undefined; maxItems?: number | undefined }) | undefined;
  /** The value is an object with these fields. */
  properties?: FormProperty[];
  /** The value is a list of these. */
  item?: FormProperty;
  /** The value is any JSON. */
  json?: true;
}

/** One HAL-FORMS template. */
export interface Form {
  title: string;
  method: FormMethod;
  target: string;
  contentType?: string | undefined;
  properties: FormProperty[];
}

/** Words for a name: `placedAt` and `placed_at` give `Placed at`. */
export function labelOf(name: string): string {
  const words = name
    .replace(/(?<=[\p{Ll}\d])\p{Lu}(?!\p{Lu})/gu, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/[_-]+/g, ' ')
    .trim();
  return words === '' ? name : words.charAt(0).toUpperCase() + words.slice(1);
}
