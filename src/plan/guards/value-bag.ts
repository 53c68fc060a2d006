import { restrictionsIn, WRITING_RESTRICTIONS } from '../../metadata/visibility/restrictions.js';
import { jsonBagsOf } from '../../models/own-json.js';
import type { Plan } from '../plan.js';

/**
 * Finds the rules that cannot hold on the model of an ORM that has no adapter. Such a model keeps its values in one
 * field, such as `attributes`, which would be written whole.
 */
export function bagMistakes({ open, target, name, definition, property }: Plan): string[] {
  const rules = Object.entries(definition.properties ?? {})
    .filter(([, rules]) => restrictionsIn(rules, WRITING_RESTRICTIONS).length > 0)
    .map(([key]) => key);
  const { bags = [], fields = [] } = (open && rules.length > 0 && jsonBagsOf(target)) || {};
  const rule = rules.find((key) => !fields.includes(key));
  const bag = rule && bags.find((key) => property(key).shown && !property(key).declared);
  if (!bag) return [];
  return [
    `${name} keeps its values in '${bag}', where the rule for '${rule}' does not reach. Pass a model adapter in ` +
      "the option 'models', or use exclusionPolicy: 'all' and declare what to show.",
  ];
}
