import { isRecord } from '../../data/members.js';
import { deferDigits } from '../../resource/digits.js';
import { tooDeep } from '../read-limits.js';
import { ExactParser, type OnDuplicate } from './exact-parser.js';
import { mayLoseDigits } from './json-number.js';

// `JSON.parse` has no bound on nesting. Past these, what it builds could fill a small heap before the walk refuses it.
const SAFE_LENGTH = 2 ** 23;
const SAFE_BRACKETS = 2 ** 19;

const INEXACT = 1;
const TINY = 2;

/** Reads JSON text with `JSON.parse`, and a second time, exactly, only where that fails or loses something. */
export function readJson(text: string, maxDepth: number, onDuplicate?: OnDuplicate): unknown {
  if (mayFillHeap(text)) scanNesting(text, maxDepth);
  const value = onDuplicate ? undefined : readQuickly(text, maxDepth);
  return value === undefined ? new ExactParser(text, maxDepth, onDuplicate).parse() : value;
}

function readQuickly(text: string, maxDepth: number): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  const found = inspect(value, maxDepth, maxDepth);
  if (found & INEXACT) return undefined;
  const isLossy = (): boolean => mayLoseDigits(text, (found & TINY) !== 0);
  // What is read from a root array does not lead back to it, so nothing could settle its digits later.
  if (!isRecord(value)) return isLossy() ? undefined : value;
  deferDigits(value, () => (isLossy() ? new ExactParser(text, maxDepth).parse() : undefined));
  return value;
}

/** Checks the nesting, and tells which kinds of doubtful number there are. */
function inspect(value: unknown, room: number, maxDepth: number): number {
  if (typeof value === 'number') return doubtOf(value);
  if (typeof value !== 'object' || value === null) return 0;
  if (room < 1) throw tooDeep(maxDepth);
  let found = 0;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) found |= inspect(value[index], room - 1, maxDepth);
  } else {
    for (const key in value) {
      const member = (value as Record<string, unknown>)[key];
      if (typeof member === 'object') found |= inspect(member, room - 1, maxDepth);
      else if (typeof member === 'number') found |= doubtOf(member);
    }
  }
  return found;
}

function doubtOf(number: number): number {
  const size = Math.abs(number);
  if (size < 1e-307) return Object.is(number, -0) ? INEXACT : TINY;
  return size > Number.MAX_SAFE_INTEGER ? INEXACT : 0;
}

function mayFillHeap(text: string): boolean {
  if (text.length <= SAFE_BRACKETS) return false;
  if (text.length > SAFE_LENGTH) return true;
  let count = 0;
  for (const bracket of '[{') {
    for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1)) count++;
  }
  return count > SAFE_BRACKETS;
}

function scanNesting(text: string, maxDepth: number): void {
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 0x22) index = endOfString(text, index);
    else if (code === 0x5d || code === 0x7d) depth--;
    else if ((code === 0x5b || code === 0x7b) && ++depth > maxDepth) throw tooDeep(maxDepth);
  }
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let before = end - 1;
    while (text.charCodeAt(before) === 0x5c) before--;
    if ((end - before) % 2 === 1) return end;
  }
  return text.length;
}
