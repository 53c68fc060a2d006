import { isRecord } from '../data/members.js';
import { HOOK_NAMES } from './definition.js';
import { isCode } from './expression.js';
import { formsRule, INPUT_TYPES } from './form-definition.js';
import { LINK_ATTRIBUTES } from './link-definition.js';
import { routesRule } from './routes/route-rules.js';
import {
  anything,
  count,
  each,
  flag,
  isText,
  isTexts,
  keys,
  must,
  oneOf,
  recordOf,
  text,
  texts,
  type Report,
  type Rule,
} from './rules.js';
import { SCALAR_TYPES } from './value-type.js';

const code = must('a function or an expression', isCode);
const textOrCode = must('a string, a function or an expression', (value) => typeof value === 'string' || isCode(value));
const method = must("a method's name or a function", (value) => isText(value) || isCode(value));
const version = must("a string such as '1.2'", isText);
const finite = must('a number', Number.isFinite);
const id = must(
  'a property or a list of different properties',
  (value) => isText(value) || (isTexts(value) && value.length > 0 && new Set(value).size === value.length),
);
const skipWhenEmpty = must("true, false or 'written'", (value) => typeof value === 'boolean' || value === 'written');
const view = must('a view or a list of views', (value) => isText(value) || isTexts(value));
const access = oneOf('property', 'method');
const visibility = { views: texts, since: version, until: version, when: code };

/** Whether a value is a function such as `() => Item`, and not the class itself. */
export function isThunk(value: unknown): boolean {
  return typeof value === 'function' && !/^class\b|\[native code\]/.test(Function.prototype.toString.call(value));
}

const target = must('a function that gives a class, such as () => Item', isThunk);

function typeRule(handlerNames: readonly string[] | undefined): Rule {
  const rule: Rule = (type, steps, report) => {
    const known: string[] = [...SCALAR_TYPES, ...(handlerNames ?? [])];
    if (typeof type === 'string') {
      if (!handlerNames || known.includes(type)) return;
      const choices = [...known, '() => Class', 'listOf', 'setOf', 'mapOf', 'enumOf'].join(', ');
      return report(steps, `is '${type}', which is no type. Known types: ${choices}`);
    }
    if (!isRecord(type)) return target(type, steps, report);
    if (type.kind === 'list' || type.kind === 'set') return rule(type.item, steps, report);
    if (type.kind === 'handler' && typeof Object(type.handler).serialize === 'function') return;
    if (type.kind === 'map') return [type.key, type.value].forEach((part) => rule(part, steps, report));
    if (type.kind !== 'enum') return target(type, steps, report);
    const values = Array.isArray(type.values) ? type.values : [];
    if (values.length === 0 || !values.every((value) => typeof value === 'string' || Number.isFinite(value))) {
      report(steps, 'must list one or more strings or numbers');
    }
  };
  return rule;
}

function isPattern(value: unknown): boolean {
  try {
    return value instanceof RegExp || (typeof value === 'string' && Boolean(new RegExp(value, 'u')));
  } catch {
    return false;
  }
}

function propertyRule(type: Rule): Rule {
  const wrapper = { inline: flag, entry: text };
  const xml = { attribute: flag, attributeMap: flag, value: flag, cdata: flag, namespace: text, list: keys(wrapper) };
  return keys({
    ...{ name: text, type, hide: flag, show: flag, ...visibility },
    embedded: must('true or a rel', (value) => typeof value === 'boolean' || isText(value)),
    view,
    ...{ getter: textOrCode, setter: method, access, serialize: code, deserialize: code },
    ...{ inline: flag, readOnly: flag, writeOnly: flag, skipWhenEmpty, maxDepth: count },
    ...{ title: text, description: text, required: flag, inputType: oneOf(...INPUT_TYPES) },
    ...{ minimum: finite, maximum: finite, minLength: count, maxLength: count },
    pattern: must('a valid regular expression', isPattern),
    xml: keys({ ...xml, map: keys({ ...wrapper, keyAttribute: text }) }),
  });
}

const linkKeys = keys(
  {
    ...{ rel: text, href: textOrCode, route: text, of: textOrCode, params: recordOf(anything) },
    ...{ templated: flag, absolute: flag, array: flag, ...visibility },
    ...Object.fromEntries(LINK_ATTRIBUTES.map((name) => [name, textOrCode])),
    attributes: recordOf(anything),
  },
  ['rel'],
);

/** Checks a link, whether it is declared or a provider gave it. */
export const linkRule: Rule = (link, steps, report) => {
  linkKeys(link, steps, report);
  if (!isRecord(link)) return;
  if (['href', 'route', 'of'].filter((key) => link[key] !== undefined).length !== 1) {
    report(steps, 'needs exactly one of: href, route, of');
  }
  for (const key of ['rel', 'href', 'templated', ...LINK_ATTRIBUTES]) {
    if (isRecord(link.attributes) && key in link.attributes)
      report([...steps, 'attributes', key], 'goes on the link itself');
  }
};

/** Checks what a provider of embeds gave. */
export const providedEmbedsRule: Rule = each(
  keys(
    {
      rel: text,
      value: anything,
      type: typeRule([]),
      view,
      views: texts,
      since: version,
      until: version,
      maxDepth: count,
    },
    ['rel'],
  ),
);

const hooks: Rule = (value, steps, report) => (Array.isArray(value) ? each(method) : method)(value, steps, report);

/**
 * Reports every mistake that shows in one definition alone.
 *
 * @param handlerNames The types that handlers add. Without it, any type name passes.
 */
export function checkDefinition(definition: unknown, report: Report, handlerNames?: readonly string[]): void {
  keys({
    ...{ name: text, title: text, description: text, rel: text, id, access },
    exclusionPolicy: oneOf('none', 'all', 'whiteList', 'blackList'),
    ...{ hide: flag, readOnly: flag, embeds: each(code) },
    order: must("'alphabetical' or a list of properties", (value) => value === 'alphabetical' || isTexts(value)),
    properties: recordOf(propertyRule(typeRule(handlerNames))),
    links: each((link, steps) => isCode(link) || linkRule(link, steps, report)),
    discriminator: keys({ field: text, map: recordOf(target), fallback: target, xml: keys({ attribute: flag }) }, [
      'field',
      'map',
    ]),
    hooks: keys(Object.fromEntries(HOOK_NAMES.map((name) => [name, hooks]))),
    construct: code,
    schema: must('a Standard Schema', (value) => '~standard' in Object(value)),
    xml: keys({ root: text, namespaces: recordOf(text) }),
    // Checked as it is resolved.
    extends: anything,
    routes: routesRule,
    forms: formsRule,
  })(definition, [], report);
}
