import { isRecord } from '../../data/members.js';
import { slotsOf } from '../../hydrator/slots.js';
import { lineage } from '../../metadata/prototypes.js';
import { enforce, keys } from '../../metadata/rules.js';
import type { Class, Target } from '../../metadata/value-type.js';
import type { Plan } from '../../plan/plan.js';
import { documentOf } from '../../resource/document.js';
import { wrapDocument, type Resource } from '../../resource/resource.js';
import { scopeOf } from '../../serializer/serializer.js';
import { unknownClass } from '../../store/errors.js';
import { idProperties, idValues } from '../../store/ids.js';
import { declaredRelations } from '../../store/relations.js';
import type { Relation } from '../../store/store.js';
import { CLIENT_OPTIONS } from '../check-options.js';
import { Session } from '../session.js';
import { CONVENTIONS, Endpoint } from './endpoint.js';
import type { RestClass, RestStoreOptions } from './options.js';

/** An API as a store sees it: its classes, and how they look on the wire. */
export class Remote {
  readonly session: Session;
  readonly #endpoints = new Map<Target, Endpoint>();

  constructor(url: string | URL, classes: readonly (Target | RestClass)[], options: RestStoreOptions) {
    enforce(keys({ ...CLIENT_OPTIONS, ...CONVENTIONS }), options);
    this.session = new Session(url, options);
    for (const one of classes) {
      const entry = typeof one === 'object' && 'type' in one ? one : { type: one };
      this.#endpoints.set(entry.type, new Endpoint(this.session, entry, options));
    }
  }

  knows(target: Target): boolean {
    return lineage(target).some((one) => this.#endpoints.has(one));
  }

  /** A subclass lives where its nearest listed ancestor does. */
  endpoint(target: Target): Endpoint {
    const endpoint = this.#endpoints.get(lineage(target).findLast((one) => this.#endpoints.has(one)) ?? target);
    if (endpoint === undefined) throw unknownClass(target);
    return endpoint;
  }

  relations(target: Target): Relation[] {
    const { mappedBy } = this.endpoint(target).settings;
    const known = declaredRelations(target).filter((relation) => this.knows(relation.target));
    return known.map((relation) => ({ ...relation, mappedBy: mappedBy?.[relation.property] }));
  }

  plan(target: Target): Plan {
    return scopeOf(this.session.codec.serializer).plan(target);
  }

  /** Whether a row could have this id. URLs drop `.` and `..` however they are encoded, which would address another. */
  isAddressable(target: Target, id: unknown): boolean {
    const parts = idValues(target, String(id ?? ''));
    return idProperties(target).every((key) => {
      const kind = this.plan(target).property(key).type?.kind;
      const text = String(parts?.[key] ?? '');
      return kind === 'integer' || kind === 'bigint' ? /^(?:0|-?[1-9]\d*)$/.test(text) : !/^\.{0,2}$/.test(text);
    });
  }

  /** The wire names of the properties that make the id. */
  idNames(target: Target): string[] {
    return idProperties(target).map((key) => this.plan(target).property(key).name.text);
  }

  /** A row may come in an envelope, such as `{"data": {...}}`, that has nothing of the class itself. */
  unwrap(target: Target, document: Resource): Resource {
    const plan = this.plan(target);
    const idNames = this.idNames(target);
    const { state } = document;
    const names = [...idNames, ...slotsOf(plan).all.map(({ name }) => name)];
    if (names.some((name) => Object.hasOwn(state, name))) return document;
    const [row, ...others] = Object.values(state).filter(
      (value) => isRecord(value) && idNames.every((name) => Object.hasOwn(value, name)),
    );
    return row && others.length === 0 ? wrapDocument(row, documentOf(document).traits, document) : document;
  }

  /** Some properties of a row, under their names and in their forms on the wire. Hidden ones are left out. */
  toWire(target: Target, values: Readonly<Record<string, unknown>>): Record<string, unknown> {
    const fields = this.fieldsOf(target, values);
    return this.session.codec.generic.toPlain(values, { type: target as Class, fields }) as Record<string, unknown>;
  }

  /** The selection that writes these properties and the discriminator. */
  fieldsOf(target: Target, values: Readonly<Record<string, unknown>>): string[] {
    const plan = this.plan(target);
    const fields = Object.entries(values).flatMap(([key, value]) => {
      const { definition } = plan.property(key);
      return definition.inline
        ? Object.keys(this.session.codec.generic.toPlain(value ?? {}) as object)
        : this.stateName(target, key);
    });
    return plan.discriminator ? [...fields, plan.discriminator.name.text] : fields;
  }

  /** A property's name as state, which for an embed may differ from its rel. */
  stateName(target: Target, key: string): string {
    return scopeOf(this.session.codec.generic).plan(target).property(key).name.text;
  }
}
