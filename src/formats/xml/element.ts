import type { MarkedType } from './vocabulary.js';

/** A prefix and the URI it stands for. */
export interface Binding {
  /** Stands for this URI throughout the document, so it may differ from the prefix as written. */
  readonly prefix: string;
  readonly uri: string;
  /** Whether a rel uses the prefix, which makes it a CURIE. */
  usedInRel: boolean;
}

export interface Attribute {
  /** Without its prefix, and still escaped. */
  readonly name: string;
  readonly binding: Binding | undefined;
  readonly value: string;
  /** The binding of a prefix in the value, as in `xsi:type="xs:int"`. */
  readonly valueBinding?: Binding | undefined;
}

const NONE: readonly never[] = [];

/** An element with its references, namespaces and markers resolved. */
export class Element {
  /** Without its prefix, and still escaped. */
  name: string = '';
  binding: Binding | undefined = undefined;
  /** The namespace that it is in: that of its prefix, or else the default one. Empty for none. */
  uri: string = '';
  /** All but declarations, markers and `xsi:nil`. */
  attributes: readonly Attribute[] = NONE;
  /** The prefixes it declares, as written. */
  declared: Map<string, Binding> | undefined = undefined;
  /** Its default namespace, if that is not its parent's. */
  namespace: string | undefined = undefined;
  /** What its `rel` attribute lists. */
  rels: readonly string[] | undefined = undefined;
  children: readonly Element[] = NONE;
  /** Its own text, less the whitespace that only lays out its children. */
  text: string = '';
  /** Whether its text is more than literal whitespace. */
  hasText: boolean = false;
  isNil: boolean = false;
  type: MarkedType | undefined = undefined;
  /** Whether it is marked as an item of a list, even if no other has its name. */
  isItem: boolean = false;
  isTyped: boolean = false;

  /** @param start Its offset in the document. */
  constructor(readonly start: number) {}
}

/** The meaning of a boolean in XML, in any letter case. */
export function booleanOf(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  return word === 'true' || word === '1' ? true : word === 'false' || word === '0' ? false : undefined;
}
