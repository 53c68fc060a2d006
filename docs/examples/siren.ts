import { Resource, type MediaType, type Name, type Output, type Writer } from 'represent-hal';

type Members = Record<string, unknown>;

interface SirenLink extends Members {
  rel: string[];
  href: string;
}

interface Entity {
  class?: string[];
  rel?: string[];
  /** Set on a sub-entity that is only a link. */
  href?: string;
  properties?: Members;
  entities?: Entity[];
  links?: SirenLink[];
}

/** Siren, written and read. Register it with `new HalSerializer({ mediaTypes: [siren] })`. */
export const siren: MediaType = {
  name: 'siren',
  contentTypes: ['application/vnd.siren+json'],
  writer: (output, { pretty }) => sirenWriter(output, pretty),
  read: (bytes) => resourceOf(JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes))),
};

/** Something that is open: the root, a list, an object or a section. */
interface Receiver {
  take(name: string | undefined, value: unknown): void;
  /** Siren has entities only at the root and in `entities`. Among properties, a resource is its state alone. */
  takesEntities?: boolean;
}

/** Builds the whole entity and writes it at the end, because Siren groups what arrives mixed. */
function sirenWriter(output: Output, pretty: boolean): Writer {
  let root: unknown;
  const open: Receiver[] = [{ take: (_, value) => (root = value), takesEntities: true }];
  const resources: { entity: Entity; isEntity: boolean }[] = [];
  const put = (name: Name | undefined, value: unknown): void => open.at(-1)!.take(name?.text, value);
  const close = (): void => void open.pop();
  const into = (members: Members, name: string | undefined, value: unknown): void =>
    void Object.defineProperty(members, name!, { value, enumerable: true });

  // A rel holds one value or a list, and is known to be complete only when its section ends.
  const sections: (() => void)[] = [];
  const beginSection = (section: string): void => {
    const { entity, isEntity } = resources.at(-1)!;
    const rels: [string, unknown][] = [];
    open.push({ take: (rel, value) => rels.push([rel!, value]), takesEntities: isEntity });
    sections.push(() => {
      if (!isEntity)
        return section === '_links' ? undefined : rels.forEach(([rel, value]) => into(entity.properties!, rel, value));
      const all = rels.flatMap(([rel, value]) => [value].flat().map((one) => ({ rel: [rel], ...(one as SirenLink) })));
      if (rels.length === 0) return;
      if (section === '_links') entity.links = [...(entity.links ?? []), ...all];
      else entity.entities = all;
    });
  };
  const endSection = (): void => (close(), sections.pop()!());

  return {
    linksFirst: false,
    string: put,
    number: put,
    boolean: put,
    // Not every reader of JSON keeps the digits of a large number.
    bigint: (name, value) => put(name, String(value)),
    date: (name, value) => put(name, value.toISOString()),
    null: (name) => put(name, null),
    beginList(name) {
      const items: unknown[] = [];
      put(name, items);
      open.push({ take: (_, value) => items.push(value), takesEntities: open.at(-1)!.takesEntities });
    },
    endList: close,
    beginObject(name) {
      const members: Members = {};
      put(name, members);
      open.push({ take: (key, value) => into(members, key, value) });
    },
    endObject: close,
    beginResource(name, _xml, about) {
      const entity: Entity = about?.type ? { class: [about.type] } : {};
      const isEntity = open.at(-1)!.takesEntities === true;
      put(name, isEntity ? entity : (entity.properties = {}));
      resources.push({ entity, isEntity });
      open.push({ take: (key, value) => into((entity.properties ??= {}), key, value) });
    },
    endResource: () => (close(), void resources.pop()),
    beginSection,
    endSection,
    link: (name, parts, values) =>
      put(name, { href: parts.map((part, at) => part.text + (values[at] ?? '')).join('') }),
    lateLinks: (write) => (beginSection('_links'), write(), endSection()),
    end: () => output.text(JSON.stringify(root, undefined, pretty ? 2 : undefined)),
  };
}

function resourceOf(entity: Entity): Resource {
  if (typeof entity !== 'object' || entity === null || Array.isArray(entity)) {
    throw new Error('an entity must be an object');
  }
  const resource = new Resource(entity.href, entity.properties);
  for (const { rel, href, ...attributes } of entity.links ?? []) {
    for (const one of rel) resource.addLink(one, href, attributes);
  }
  for (const inner of entity.entities ?? []) {
    for (const one of inner.rel ?? []) resource.embed(one, resourceOf(inner));
  }
  // An empty list has no entity to name its rel.
  if (entity.entities?.length === 0 && !entity.class && !entity.properties) resource.embed('items', []);
  return resource;
}
