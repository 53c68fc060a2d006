import { UsageError, type Command } from './command.js';
import { CHARSET_HELP, CHARSET_OPTION, readResource } from './input.js';
import { printableDocument } from './printable.js';

export const convert: Command = {
  usage: '[FILE] --to json|xml [--pretty] [--typed]',
  summary: 'Write a HAL document as JSON or XML',
  help: [
    '  --to json|xml   The format to write. The format of the input is detected',
    '  --pretty        Indent the output',
    '  --typed         Mark numbers, booleans and lists in XML, so that it converts back to the same JSON',
    CHARSET_HELP,
  ].join('\n'),
  options: { to: { type: 'string' }, pretty: { type: 'boolean' }, typed: { type: 'boolean' }, ...CHARSET_OPTION },

  async run(invocation) {
    const { to: format, pretty, typed } = invocation.options;
    if (format !== 'json' && format !== 'xml') {
      const problem = format === undefined ? 'The option --to is needed' : `There is no format '${format}'`;
      throw new UsageError(`${problem}. Give --to json or --to xml.`);
    }
    invocation.print(printableDocument(await readResource(invocation), { format, pretty: !!pretty, typed: !!typed }));
  },
};
