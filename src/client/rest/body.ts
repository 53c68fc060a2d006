import { isRecord, own, setMember, type Members } from '../../data/members.js';
import { isMarkupDocument } from '../../hydrator/document/xml-values.js';
import type { Target } from '../../metadata/value-type.js';
import { BUILT, documentOf, MARKUP } from '../../resource/document.js';
import { wrapDocument, type Resource } from '../../resource/resource.js';
import { shareSpelling } from '../../resource/share-spelling.js';
import { invalidQuery } from '../../store/errors.js';
import { idProperties } from '../../store/ids.js';
import { membersOf } from '../../store/relations.js';
import type { Relation, Values } from '../../store/store.js';
import { isReadOnly } from '../codec.js';
import { putMarkup } from './markup.js';
import type { Remote } from './remote.js';

/**
 * The document that writes some values. Laid over the server's own document, it keeps all that the class does not map,
 * and drops what that one says of a relation that changes.
 */
export function bodyOf(remote: Remote, target: Target, values: Values, base?: Resource): Resource {
  const plan = remote.plan(target);
  const relations = remote.relations(target);
  const { body: present = {}, traits = remote.session.codec.prefersMarkup ? MARKUP : BUILT } = base
    ? documentOf(base)
    : {};
  const body: Members = shareSpelling(present, { ...present });
  const state: Members = {};
  for (const [key, value] of Object.entries(values)) {
    const { shown, name } = plan.property(key);
    if (value === undefined || !shown || isReadOnly(target, key)) continue;
    const relation = relations.find(({ property }) => property === key);
    if (relation === undefined) setMember(state, key, value);
    else writeRel(remote, target, body, name.text, values);
    if (isRecord(body._embedded)) body._embedded = omit(body._embedded, name.text);
  }
  if (isMarkupDocument(traits)) putMarkup(remote, target, state, body);
  else for (const [name, value] of Object.entries(remote.toWire(target, state))) setMember(body, name, value);
  return wrapDocument(body, traits);
}

function writeRel(remote: Remote, owner: Target, body: Members, name: string, values: Values): void {
  const plan = remote.plan(owner);
  const { relations: style = 'id' } = remote.endpoint(owner).settings;
  // Several relations may share the rel, which is then one list of all their rows, in order.
  const relations = remote.relations(owner).filter(({ property }) => {
    const { shown, name: own } = plan.property(property);
    return shown && own.text === name;
  });
  const position = ({ property }: Relation): number => plan.embeds.findIndex(({ key }) => key === property);
  const many = relations.length > 1 || relations.some((relation) => relation.many);
  const written = relations
    .sort((a, b) => position(a) - position(b))
    .flatMap(({ target, property }) => {
      if (values[property] === undefined) {
        throw invalidQuery(
          owner,
          property,
          `shares the rel '${name}' with a relation that is written, and must be given too`,
        );
      }
      const [idKey = '', ...more] = idProperties(target);
      return membersOf<unknown>(values[property]).map((id) => {
        if (style === 'id' && more.length > 0) return id;
        if (style === 'id') return own(remote.toWire(target, { [idKey]: id }), remote.stateName(target, idKey)) ?? id;
        const href = remote.endpoint(target).url('find', id);
        return style === 'link' ? { href } : href;
      });
    });
  if (isRecord(body._links)) body._links = omit(body._links, name);
  delete body[name];
  // HAL has no null link, so a relation is cleared in its property whatever the style.
  if (style !== 'link' || written.length === 0) setMember(body, name, many ? written : (written[0] ?? null));
  else body._links = { ...(isRecord(body._links) && body._links), [name]: many ? written : written[0] };
}

function omit(members: Members, name: string): Members {
  return Object.fromEntries(Object.entries(members).filter(([key]) => key !== name));
}
