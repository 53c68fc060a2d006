import { describe, expect, it } from 'vitest';
import { define, HalSerializer, listOf, mapOf, Property, ValidationError } from 'represent-hal';
import { createApi } from 'represent-hal/api';
import { memoryStore } from 'represent-hal/store';
import { clientOf } from '../api/rental.js';

const hal = new HalSerializer();

class Drawer {
  id = 0;
  @Property({ type: listOf(() => Drawer) }) drawers;
  @Property({ type: mapOf('string', listOf('integer')) }) bins;
  @Property({ type: listOf('integer') }) sizes;
}

function errorOf(read: () => unknown): ValidationError {
  try {
    read();
  } catch (error) {
    if (error instanceof ValidationError) return error;
    throw error;
  }
  throw new Error('The input was accepted.');
}

const many = (count: number, value: unknown) => Array.from({ length: count }, () => value);
const nested = (depth: number, drawers: unknown[]) => ({ drawers: depth > 1 ? [nested(depth - 1, drawers)] : drawers });

describe('a ValidationError', () => {
  it('lists the first 100 faults and counts the rest', () => {
    const { issues, omitted, message } = errorOf(() => hal.deserialize(Drawer, { sizes: many(130, 'x') }));
    expect([issues.length, issues[99].path, omitted]).toStrictEqual([100, 'sizes[99]', 30]);
    expect(message).toMatch(/^130 faults:\n[^]*\n- and 80 more$/);
  });

  it.each([1, 120])('lists %i when that is the limit', (most) => {
    const serializer = new HalSerializer({ limits: { issues: most } });
    const { issues, omitted } = errorOf(() => serializer.deserialize(Drawer, { sizes: many(130, 'x') }));
    expect([issues.length, omitted]).toStrictEqual([most, 130 - most]);
  });

  it.each([
    ['deep nesting', nested(100, many(12_000, 0)), 12_000],
    ['a long key', { bins: { ['k'.repeat(10_000)]: many(5000, '') } }, 5000],
    ['a long key of control characters', { bins: { ['\u0001'.repeat(3000)]: many(3000, '') } }, 3000],
    ['a long key of emoji', { bins: { ['😀'.repeat(3000)]: many(3000, '') } }, 3000],
    ['unknown members', Object.fromEntries(many(300, 0).map((_, at) => ['u'.repeat(5000) + at, 0])), 300],
  ])('stays small for %s', (_, input, faults) => {
    const { issues, omitted, message } = errorOf(() => hal.deserialize(Drawer, input, { unknown: 'error' }));
    expect(issues.length + omitted).toBe(faults);
    expect(Buffer.byteLength(JSON.stringify([issues, message]))).toBeLessThan(300_000);
    expect(message.isWellFormed()).toBe(true);
  });

  it('keeps both ends of a path that it shortens', () => {
    const [{ path, message }] = errorOf(() => hal.deserialize(Drawer, nested(100, [{}, 0]))).issues;
    expect(path).toMatch(/^drawers\[0\]\.drawers.*….*\.drawers\[1\]$/);
    expect(message).toMatch(/Drawer\.drawers\[0\].*drawers\[1\] must be an object but is a number\.$/);
  });

  it("bounds a schema's issues and what a transform throws", () => {
    const long = 'm'.repeat(50_000);
    const validate = () => ({ issues: many(500, { message: long, path: ['id'] }) });
    class Label {
      @Property({ deserialize: (value) => hal.deserialize(Drawer, value) }) drawer;
    }
    const errors = [
      errorOf(() => hal.deserialize(Drawer, {}, { schema: { '~standard': { validate } } })),
      errorOf(() => hal.deserialize(Label, { drawer: { sizes: many(500, 'x') } })),
    ];
    for (const { issues, omitted } of errors) {
      expect([issues.length, omitted, issues[0].message.length <= 800]).toStrictEqual([100, 400, true]);
    }
  });
});

it.each(['POST /trays', 'PUT /trays/1'])('answers %s of 200,000 wrong items with a small 422', async (line) => {
  class Tray extends Drawer {}
  define(Tray, { routes: [{ crud: '/trays' }], properties: { drawers: { hide: true } } });
  const send = clientOf(createApi({ classes: [Tray], store: memoryStore([{ type: Tray, rows: [{}] }]) }));
  const { status, body, text } = await send(line, { sizes: many(200_000, '') });
  expect([status, body.issues.length, text.length < 30_000]).toStrictEqual([422, 100, true]);
});
