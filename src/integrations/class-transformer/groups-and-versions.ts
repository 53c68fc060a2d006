import type { ExposeOptions } from 'class-transformer';
import type { PropertyDefinition } from '../../metadata/definition.js';
import { inVersion } from '../../metadata/visibility/versions.js';

/** The options that `@Expose` and `@Transform` share. */
type Limits = Pick<ExposeOptions, 'groups' | 'since' | 'until'>;

/** The views and the version that a plan is made for. */
export interface Call {
  readonly views: readonly string[];
  readonly version: string | undefined;
}

/** The nearest that this package's own keys come. */
export function limitsOf({ groups, since, until }: Limits): PropertyDefinition {
  return {
    views: groups?.length ? groups : undefined,
    since: since ? String(since) : undefined,
    // class-transformer's `until` is exclusive, and `2-dev` is the last version before 2.
    until: until ? `${until}-dev` : undefined,
  };
}

/** Settles what `limitsOf` cannot say: versions compare as numbers, and an empty list of groups matches no group. */
export function inScope(property: PropertyDefinition, limits: Limits, { views, version }: Call): PropertyDefinition {
  if (limits.groups?.length === 0 && views.length > 0 && !property.views?.length) return { ...property, hide: true };
  if (version === undefined) return property;
  const stated = limitsOf(limits);
  // A version that this package's own decorators give has replaced class-transformer's.
  const since = property.since === stated.since ? limits.since : undefined;
  const until = property.until === stated.until ? limits.until : undefined;
  if (!hasVersion({ since, until }, version)) return { ...property, hide: true };
  return { ...property, ...(since && { since: undefined }), ...(until && { until: undefined }) };
}

/** Whether class-transformer would run a transform with these options. */
export function applies(limits: Limits, { views, version }: Call): boolean {
  const { groups } = limits;
  const inGroup = views.length === 0 ? !groups?.length : !groups || views.some((view) => groups.includes(view));
  return inGroup && (version === undefined || hasVersion(limits, version));
}

/** The version as class-transformer takes it. Of `2.1.3` that is 2.1. */
export function numberOf(version: string): number {
  return Number.parseFloat(version.replace(/^v/i, ''));
}

function hasVersion({ since, until }: Limits, version: string): boolean {
  const number = numberOf(version);
  if (/[a-uw-z]/i.test(version) || Number.isNaN(number)) return inVersion(limitsOf({ since, until }), version);
  return (!since || number >= since) && (!until || number < until);
}
