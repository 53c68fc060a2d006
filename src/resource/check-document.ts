import { isRecord, type Members } from '../data/members.js';
import { shorten } from '../errors/shorten.js';
import { isRegisteredRel } from '../links/registered-rels.js';
import { relsIn } from '../links/rel-index.js';
import { checkCurie, checkLink } from './check-link.js';
import { documentOf } from './document.js';
import { jsonKindOf, type Finding, type Findings } from './findings.js';
import { isResource } from './resource.js';
import { linksByRel } from './sections.js';

/** Schemes whose URIs have no slash, and so look like CURIEs. */
const SCHEMES = ['urn', 'tag', 'mailto', 'about', 'did', 'info'];

const CURIES = ['_links', 'curies'];

/** The CURIE prefixes of a resource and of each ancestor. */
type Prefixes = readonly ReadonlySet<unknown>[];

/** Adds the places where a document departs from the HAL draft, in the order of the document. */
export function checkDocument(body: unknown, findings: Findings): void {
  new DocumentCheck(findings).resource(body, [], true);
}

class DocumentCheck {
  /** A page repeats its rels in every item, and one finding for each rel is enough. */
  private readonly reportedRels = new Set<string>();

  constructor(private readonly findings: Findings) {}

  resource(value: unknown, inherited: Prefixes, isRoot: boolean = false): void {
    const { findings } = this;
    const body = isResource(value) ? documentOf(value).body : value;
    if (!isRecord(body)) {
      findings.add('MUST', 'invalid_resource', `must be a resource object, but is ${jsonKindOf(body)}`);
      if (Array.isArray(body)) this.each(body, (item) => this.resource(item, inherited));
      return;
    }
    const links = linksByRel(body._links) ?? {};
    const { curies } = links;
    const prefixes = curies === undefined ? inherited : [...inherited, prefixesOf(curies)];
    if (!hasSelf(links)) findings.add('SHOULD', 'missing_self', 'should have a self link');
    this.section(body, '_links', prefixes, (link, rel) => {
      checkLink(link, findings);
      if (rel === 'curies') checkCurie(link, findings);
    });
    if (isRecord(curies)) findings.add('SHOULD', 'curies_not_array', 'should be an array, even of one link', CURIES);
    if (curies !== undefined && !isRoot) {
      findings.add('SHOULD', 'curies_in_embed', 'should be on the root resource', CURIES);
    }
    this.section(body, '_embedded', prefixes, (item) => this.resource(item, prefixes));
  }

  private section(
    body: Members,
    name: string,
    prefixes: Prefixes,
    check: (member: unknown, rel?: string) => void,
  ): void {
    const { findings } = this;
    const section = body[name];
    if (section === undefined) return;
    findings.within(name, () => {
      if (!isRecord(section)) {
        findings.add('MUST', 'invalid_section', `must be an object whose keys are rels, but is ${jsonKindOf(section)}`);
        if (Array.isArray(section)) this.each(section, check);
        return;
      }
      for (const rel of Object.keys(section)) {
        this.rel(rel, prefixes);
        findings.within(rel, () => this.each(section[rel], (member) => check(member, rel)));
      }
    });
  }

  private each(value: unknown, check: (member: unknown) => void): void {
    if (Array.isArray(value)) value.forEach((item, index) => this.findings.within(index, () => check(item)));
    else check(value);
  }

  private rel(rel: string, prefixes: Prefixes): void {
    if (this.reportedRels.has(rel)) return;
    const report = (level: Finding['level'], code: string, predicate: string): void => {
      this.findings.add(level, code, predicate, [rel]);
      this.reportedRels.add(rel);
    };
    const prefix = /^([^:/]+):(?!\/)/.exec(rel)?.[1];
    if (rel === '' || /\s/.test(rel)) {
      report('MUST', 'invalid_rel', 'must be one link relation type, which is not empty and has no spaces');
    } else if (prefix !== undefined && !SCHEMES.includes(prefix) && !prefixes.some((names) => names.has(prefix))) {
      report('SHOULD', 'undeclared_curie', `should have its prefix '${shorten(prefix, 100)}' declared in curies`);
    } else if (!rel.includes(':') && rel !== 'curies' && !isRegisteredRel(rel)) {
      report('SHOULD', 'unregistered_rel', 'should be a registered rel, a URI or a CURIE');
    }
  }
}

function prefixesOf(curies: unknown): ReadonlySet<unknown> {
  return new Set([curies].flat().map((curie) => isRecord(curie) && curie.name));
}

function hasSelf(links: Members): boolean {
  return Object.keys(links).some(
    (key) => relsIn(key.toLowerCase()).includes('self') && [links[key]].flat().some(Boolean),
  );
}
