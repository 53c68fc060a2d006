import { HalClient } from '../client/hal-client.js';
import type { Navigation } from '../client/navigation.js';
import { UsageError, type Command } from './command.js';
import { printableDocument } from './printable.js';

/** Fetches a resource, perhaps by following links, and prints it. */
export const get: Command = {
  usage: 'URL [--follow REL]... [--header H]... [--to json|xml]',
  summary: 'Fetch a resource, following links on the way',
  help: [
    '  --follow REL    Follow a rel, CURIE or link name. Fill a template with REL?name=value&...',
    "  --header H      Send 'Name: value' to the origin of URL, and to no other",
    '  --to FORMAT     Print json (default) or xml',
  ].join('\n'),
  options: {
    follow: { type: 'string', multiple: true },
    header: { type: 'string', multiple: true },
    to: { type: 'string' },
  },

  async run({ options, operands, print }) {
    const [url, ...extra] = operands;
    if (url === undefined || extra.length > 0) throw new UsageError('Give one URL.');
    if (!/^https?:\/\//i.test(url)) throw new UsageError('The URL must start with http:// or https://.');
    const format = options.to ?? 'json';
    if (format !== 'json' && format !== 'xml') throw new UsageError('--to must be json or xml.');

    const client = new HalClient(url, { headers: listOf(options.header).map(headerOf) });
    const resource = await listOf(options.follow).reduce(follow, client).get();
    print(printableDocument(resource, { format, pretty: true }));
  },
};

function listOf(values: unknown): string[] {
  return [values ?? []].flat().map(String);
}

function headerOf(line: string): [string, string] {
  const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):(.*)$/.exec(line) ?? [];
  if (name === undefined || value === undefined) throw new UsageError("--header must look like 'Name: value'.");
  return [name, value.trim()];
}

function follow(from: Navigation, step: string): Navigation {
  const [, rel = step, query] = /^([^?]+)\?(.*=.*)$/.exec(step) ?? [];
  const given = new URLSearchParams(query);
  const values = [...given].map(([name, value]) => [name, given.getAll(name).length > 1 ? given.getAll(name) : value]);
  return from.follow(rel, Object.fromEntries(values));
}
