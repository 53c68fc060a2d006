import { own } from '../../data/members.js';
import { slotsOf } from '../../hydrator/slots.js';
import { definitionOf } from '../../metadata/registry.js';
import type { Target } from '../../metadata/value-type.js';
import { documentOf } from '../../resource/document.js';
import { wrapDocument, type Resource } from '../../resource/resource.js';
import { idOf, idProperties, idValues } from '../../store/ids.js';
import { relationNamed } from '../../store/relations.js';
import type { Id, Load, Relation, Row } from '../../store/store.js';
import { tagIn, type Reply } from '../transport/exchange.js';
import { readWindow } from './paging.js';
import { parametersOf } from './query.js';
import { referencesIn, selfOf, wireIdOf, type Reference } from './references.js';
import type { Remote } from './remote.js';

/** A row as the API sent it. One that is not `whole` came inside another document. */
export interface Received {
  readonly document: Resource;
  readonly whole: boolean;
  readonly revision?: string | undefined;
  /** For a document that has none of its own. */
  readonly id?: unknown;
}

const ALL = { offset: 0, limit: Infinity };

/** Turns documents into rows for one operation of the store, in which no URL is requested twice. */
export class RowReader {
  readonly #replies = new Map<string, Promise<Reply | null>>();

  constructor(private readonly remote: Remote) {}

  async byId(target: Target, id: unknown): Promise<Received | null> {
    if (!this.remote.isAddressable(target, id)) return null;
    const received = await this.#fetch(target, this.remote.endpoint(target).url('find', id), 'find');
    return received && { ...received, id };
  }

  /** Null for a row that has gone since it was listed, or is of another subtype. */
  async row<T>(target: Target<T>, given: Received, load: Load = {}): Promise<Row<T> | null> {
    const { remote } = this;
    const wanted = Object.keys(load).map((property) => relationNamed(remote, target, property));
    const received = await this.#completed(target, given, wanted);
    const object = received && this.instance(target, received);
    if (!received || (typeof target === 'function' && !(object instanceof target))) return null;
    for (const relation of wanted) {
      const members = [];
      for (const related of await this.#related(target, received.document, idOf(target, object), relation)) {
        const row = related && (await this.row(relation.target, related, load[relation.property]));
        if (row) members.push(row.object);
      }
      Reflect.set(object as object, relation.property, relation.many ? members : (members[0] ?? null));
    }
    return { object: object as T, revision: received.revision };
  }

  /** The row's own properties. Its relations are undefined, which says that they are not loaded. */
  instance(target: Target, { document, id }: Received): unknown {
    const { remote } = this;
    const { type } = remote.endpoint(target).settings;
    const plan = remote.plan(type);
    const kinds = [type, ...(plan.discriminator?.subtypes.values() ?? [])];
    const names = kinds.flatMap((kind) =>
      remote.relations(kind).map(({ property }) => remote.plan(kind).property(property).name.text),
    );
    const { body, traits } = documentOf(document);
    const without = (members: object): Record<string, unknown> =>
      Object.fromEntries(Object.entries(members).filter(([name]) => !names.includes(name)));
    const kept = names.length === 0 ? { ...body } : without(body);
    const { _embedded: embedded } = kept as { _embedded?: object };
    const wireId = wireIdOf(remote, type, document) ?? id;
    const parts = wireId === undefined ? [] : Object.values(idValues(type, wireId as Id) ?? {});
    const ids = remote.idNames(type).map((name, at) => [name, own(kept, name) ?? parts[at]]);
    const copy = wrapDocument(
      { ...kept, ...Object.fromEntries(ids), ...(embedded && { _embedded: without(embedded) }) },
      traits,
      document,
    );
    const object = remote.session.codec.instance(type, copy) as Record<string, unknown>;
    for (const { property } of kinds.flatMap((kind) => remote.relations(kind))) {
      if (object[property] !== undefined) object[property] = undefined;
    }
    // The class's default would pass for an id.
    if (wireId === undefined) for (const key of idProperties(type)) object[key] = undefined;
    return object;
  }

  /** An embed may leave out properties and relations, and then stands for nothing more than its link. */
  async #completed(target: Target, received: Received, wanted: readonly Relation[]): Promise<Received | null> {
    const { remote } = this;
    const { document } = received;
    const { fetchEmbeds = 'partial' } = remote.endpoint(target).settings;
    if (received.whole) return received;
    const url = selfOf(document);
    const isSilent = (relation: Relation): boolean => referencesIn(remote, target, document, relation) === undefined;
    const isPartial = (): boolean => lacksProperty(remote, target, document) || wanted.some(isSilent);
    const isBare = Object.keys(document.state).every((name) => remote.idNames(target).includes(name));
    // Plain JSON often leaves out what is null, so only a self link says that there may be more to have.
    if (!isBare && fetchEmbeds !== 'always' && (fetchEmbeds === 'never' || url === undefined || !isPartial()))
      return received;
    const id = wireIdOf(remote, target, document);
    if (url === undefined)
      return id === undefined || (fetchEmbeds !== 'always' && !isPartial()) ? received : this.byId(target, id);
    const whole = await this.#fetch(target, url, 'link');
    return whole && { ...whole, id };
  }

  async #related(owner: Target, document: Resource, id: unknown, relation: Relation): Promise<(Received | null)[]> {
    const { remote } = this;
    const { target, mappedBy } = relation;
    const references = referencesIn(remote, owner, document, relation);
    if (references === undefined && mappedBy !== undefined) {
      const parameters = parametersOf(remote, target, { where: [{ property: mappedBy, operator: 'eq', value: id }] });
      return parameters ? this.#collection(target, listUrl(remote, target, parameters), false) : [];
    }
    const related: (Received | null)[] = [];
    for (const reference of references ?? [])
      for (const one of await this.#resolve(target, reference)) related.push(one);
    return related;
  }

  async #resolve(target: Target, reference: Reference): Promise<(Received | null)[]> {
    if ('embed' in reference) return [{ document: reference.embed, whole: false }];
    if ('id' in reference) return [await this.byId(target, reference.id)];
    if (reference.collection) return this.#collection(target, reference.url, true);
    const received = await this.#fetch(target, reference.url, 'link');
    return [received && { ...received, id: this.remote.endpoint(target).idIn(reference.url) }];
  }

  async #collection(target: Target, url: string, byLink: boolean): Promise<Received[]> {
    const { rows } = await readWindow(this.remote.session, this.remote.endpoint(target), url, ALL, byLink);
    return rows.map((document) => ({ document, whole: false }));
  }

  async #fetch(target: Target, url: string, by: 'find' | 'link'): Promise<Received | null> {
    const pending = this.#replies.get(url) ?? this.remote.endpoint(target).read(by, url);
    this.#replies.set(url, pending);
    const reply = await pending;
    if (reply === null) return null;
    const document = this.remote.unwrap(target, this.remote.session.codec.decode(reply));
    return { document, whole: true, revision: tagIn(reply) };
  }
}

export function listUrl(remote: Remote, target: Target, parameters: URLSearchParams): string {
  const url = new URL(remote.endpoint(target).url('list'));
  for (const [name, value] of parameters) url.searchParams.append(name, value);
  return url.href;
}

/** Whether a document lacks something that every whole one has. */
export function lacksProperty(remote: Remote, target: Target, document: Resource): boolean {
  const declared = definitionOf(target)?.properties ?? {};
  const optional = [...idProperties(target), ...remote.relations(target).map(({ property }) => property)];
  const { loneItems } = documentOf(document).traits;
  return slotsOf(remote.plan(target)).all.some(({ key, name, type, holds, inline, property }) => {
    const { writeOnly, when, skipWhenEmpty } = declared[key] ?? {};
    if (optional.includes(key) || writeOnly || when || skipWhenEmpty || inline || property.embedded) return false;
    // An empty list leaves no trace in such a format.
    if (loneItems && (type?.kind === 'list' || type?.kind === 'set' || holds === 'list')) return false;
    return own(document.state, name) === undefined && own(document.state, `@${name}`) === undefined;
  });
}
