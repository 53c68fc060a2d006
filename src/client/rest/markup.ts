import { GenericRepresentationBuilder } from '../../builder/generic-builder.js';
import { setMember, type Members } from '../../data/members.js';
import { ByteBuffer } from '../../formats/byte-buffer.js';
import { HAL_XML } from '../../formats/media-types/hal.js';
import { parseHal } from '../../formats/parse-hal.js';
import { keyOf } from '../../hydrator/document/members.js';
import { isMarkup } from '../../hydrator/document/xml-values.js';
import type { Class, Target } from '../../metadata/value-type.js';
import type { PropertyPlan } from '../../plan/plan.js';
import { documentOf, MARKUP } from '../../resource/document.js';
import { isAttribute } from '../../resource/literal-keys.js';
import type { Remote } from './remote.js';

/** Puts some properties into a document that goes as XML, in the shapes that their class declares. */
export function putMarkup(remote: Remote, target: Target, state: Members, body: Members): void {
  const plan = remote.plan(target);
  const keyIn = (property: PropertyPlan): string | undefined => keyOf(property, { body, traits: MARKUP, plan });
  const isMap = ({ definition }: PropertyPlan): boolean => definition.xml?.attributeMap === true;
  const declared = new Set([...plan.state.map(keyIn), plan.discriminator && `@${plan.discriminator.name.text}`]);
  const inMap = (key: string): boolean => isAttribute(body, key) && !declared.has(key) && !isMarkup(key, body[key]);
  const changed = Object.keys(state).map((key) => plan.property(key));
  const outdated = new Set(
    changed.flatMap((one) => (isMap(one) ? Object.keys(body).filter(inMap) : (keyIn(one) ?? []))),
  );
  for (const [name, value] of Object.entries(markupOf(remote, target, state))) {
    // What the server has as an attribute stays one, though the class does not say so.
    const isAttributeThere = typeof value === 'string' && Object.hasOwn(body, `@${name}`) && !plan.state.some(isMap);
    const key = isAttributeThere && !Object.hasOwn(body, name) ? `@${name}` : name;
    setMember(body, key, value);
    outdated.delete(key);
  }
  for (const key of outdated) delete body[key];
}

/** The members that HAL XML has for some properties. No link is worked out, since that may need the others. */
function markupOf(remote: Remote, target: Target, state: Members): Members {
  const { generic } = remote.session.codec;
  const buffer = new ByteBuffer();
  const writer = HAL_XML.writer(buffer, { pretty: false, typed: false, cdata: false, generic: false });
  const settings = generic.settingsFor({ type: target as Class, fields: remote.fieldsOf(target, state) });
  new GenericRepresentationBuilder(writer, settings).build(state);
  return documentOf(parseHal(buffer.takeText(), { format: 'xml', limits: generic.options.limits })).body as Members;
}
