import { DefinitionError } from '../../errors/errors.js';

const DAY = 86_400_000;

/** A time zone. A wall time is a count of milliseconds that reads, in UTC, as the zone's clocks do. */
export interface Zone {
  readonly name: string;
  /** How many milliseconds the zone's clocks are ahead of UTC at an instant. */
  offsetAt(time: number): number;
}

export function zoneNamed(name: string): Zone {
  if (name === 'UTC') return { name, offsetAt: () => 0 };
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    throw new DefinitionError(`dateOf: there is no time zone '${name}'. Give an IANA name such as 'Europe/Berlin'.`);
  }
  return {
    name,
    offsetAt: (time) => {
      const [, sign, hours = 0, minutes = 0, seconds = 0] =
        /([+−-])(\d+):(\d+)(?::(\d+))?$/.exec(format.format(time)) ?? [];
      return (sign === '+' ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) || 0;
    },
  };
}

/** The instant of a wall time: the earlier one where the clocks go back, and none where they skip it. */
export function instantOf(wall: number, { offsetAt }: Zone): number | undefined {
  const candidates = [wall - offsetAt(wall - DAY), wall - offsetAt(wall + DAY)];
  const fitting = candidates.filter((time) => time + offsetAt(time) === wall);
  return fitting.length > 0 ? Math.min(...fitting) : undefined;
}

/** The first instant of a day, which is not midnight where the clocks skip that. Undefined if they skip the day. */
export function startOfDay(midnight: number, zone: Zone): number | undefined {
  const time = instantOf(midnight, zone) ?? midnight - zone.offsetAt(midnight - DAY);
  return time + zone.offsetAt(time) < midnight + DAY ? time : undefined;
}
