import { listOf, type ValueType } from 'represent-hal';
import type { EntitySchemaColumnOptions } from 'typeorm';
import type { Engine } from '../../integrations/sql/engines.js';

/** A column, SQL for two different values of it, and a type that its property could be declared with. */
export type Sample = [column: EntitySchemaColumnOptions, first: string, second: string, declared?: ValueType];

type Options = Partial<EntitySchemaColumnOptions>;

/** @param types Names of types, with commas between them. */
const of = (types: string, first: string, second: string, declared?: ValueType, options: Options = {}): Sample[] =>
  types.split(', ').map((type) => [{ type, ...options } as EntitySchemaColumnOptions, first, second, declared]);

const text = [`'Ré "x", 🌊'`, "'b'", 'string'] as const;
const json = [`'{"b": [1, 2.5, null], "a": "é"}'`, `'{"b": []}'`] as const;
const cents = {
  to: (value: number) => value && Math.round(value * 100),
  from: (value: number) => value && value / 100,
};
const moment = ["'2031-03-09 08:15:30.654321'", "'2031-03-09 08:15:30.655'", 'datetime'] as const;
const array = { array: true };

const everywhere: Sample[] = [
  [{ type: Number }, '-7', '0', 'integer'],
  [{ type: String }, ...text],
  [{ type: Boolean }, 'true', 'false', 'boolean'],
  [{ type: Date }, "'2031-03-09 08:15:30.000'", "'2031-03-09 08:15:31.000'", 'datetime'],
  ...of('int, integer, smallint', '-7', '0', 'integer'),
  ...of('int', '1250', '12', 'number', { transformer: cents }),
  ...of('boolean', 'true', 'false', 'boolean'),
  ...of('date', "'2031-03-01'", "'2031-03-02'", 'date'),
  ...of('date', "'2031-03-01'", "'2031-03-02'", 'datetime'),
  ...of('time', "'08:15:30'", "'00:00:00'", 'string'),
  ...of('varchar, text', ...text),
  ...of('double precision, real, float', '0.1', '0', 'number'),
  ...of('decimal, numeric', '20.50', '20.51', 'number', { precision: 8, scale: 2 }),
  ...of('json', ...json),
  ...of('simple-json', `'{"b":[1,2.5,null],"a":"é"}'`, "'[]'"),
  ...of('simple-array', "'m,n'", "'m'", listOf('string')),
  ...of('simple-enum', "'b'", "'a'", 'string', { enum: ['a', 'b'] }),
  ...of('simple-enum', "'1'", "'2'", 'integer', { enum: [2, 1] }),
];

const onServers: Sample[] = [
  ...of('bigint', '9007199254740993', '9007199254740992', 'bigint'),
  ...of('decimal', '12345678901234567890.0123456789', '12345678901234567890.0123456788', 'string', {
    precision: 30,
    scale: 10,
  }),
  ...of('float', '1.2345678', '1.23', 'number'),
  ...of('bool', 'true', 'false', 'boolean'),
  ...of('char', "'ab'", "'b'", 'string', { length: 4 }),
  ...of('enum', "'b'", "'a'", 'string', { enum: ['a', 'b'] }),
  ...of('uuid', "'6f1c1f5e-0d0b-4c57-9a55-0c2d6c1f7a01'", "'6f1c1f5e-0d0b-4c57-9a55-0c2d6c1f7a02'", 'string'),
  ...of('timestamp', ...moment, { precision: 6 }),
  ...of('timestamp', moment[0], "'2031-03-10 08:00:00'", 'date', { precision: 6 }),
  ...of('time', "'08:15:30.654321'", "'08:15:30.654'", 'string', { precision: 6 }),
];

const geometry = (shape: string) => `ST_GeomFromText('${shape}')`;
const ring = (size: number) => `((0 0,${size} 0,${size} ${size},0 0))`;
const range = (type: string, from: string, to: string) => [
  ...of(`${type}range`, `'[${from},${to})'`, `'[${from},)'`, 'string'),
  ...of(`${type}multirange`, `'{[${from},${to})}'`, "'{}'", 'string'),
];

export const SAMPLES: Record<Engine, Sample[]> = {
  SQLite: [
    ...everywhere,
    ...of('tinyint, mediumint, bigint, unsigned big int, int2, int8', '7', '0', 'integer'),
    ...of('character, varying character, nchar, native character, nvarchar, clob', ...text),
    ...of('double', '0.1', '0', 'number'),
    ...of('blob', "x'c32800'", "x'c328'", () => Buffer),
    ...of('datetime', "'2031-03-09 08:15:30.654'", "'2031-03-09 08:15:30.655'", 'datetime'),
    ...of('jsonb', `jsonb(${json[0]})`, `jsonb(${json[1]})`),
  ],
  PostgreSQL: [
    ...everywhere,
    ...onServers,
    ...of('int2, int4, int8', '7', '0', 'integer'),
    ...of('float4, float8', '1.2345678', '1.23', 'number'),
    ...of('money', "'1234.50'", "'0'", 'string'),
    ...of('character varying, citext', ...text),
    ...of('character', "'a'", "'b'", 'string'),
    ...of('hstore', `'a=>"x y", b=>NULL'`, "'a=>x'", 'string'),
    ...of('hstore', `'a=>"x y", b=>NULL'`, "'a=>x'", undefined, { hstoreType: 'object' }),
    ...of('bytea', "'\\xc32800'", "'\\xc328'", () => Buffer),
    ...of('bit, varbit, bit varying', "'1'", "'0'", 'string'),
    ...of('timestamptz, timestamp with time zone, timestamp without time zone', ...moment),
    ...of('timetz, time with time zone, time without time zone', "'08:15:30.654321+02'", "'00:00+02'", 'string'),
    ...of('interval', "'1 year -2 days 03:04:05.654321'", "'1 year'"),
    ...of('point', "'(1.5,-2)'", "'(1.5,2)'"),
    ...of('circle', "'<(1,2),3>'", "'<(2,1),3>'"),
    ...of('line', "'{1,2,3}'", "'{1,2,4}'", 'string'),
    ...of('lseg, box, path, polygon', "'((0,0),(1,2))'", "'((0,0),(2,1))'", 'string'),
    ...of('cidr, inet', "'192.0.2.0/24'", "'2001:db8::1'", 'string'),
    ...of('macaddr, macaddr8', "'00:00:5e:00:53:01'", "'00:00:5e:00:53:02'", 'string'),
    ...of('tsvector', "'tide:1 map:2'", "'map'", 'string'),
    ...of('tsquery', "'tide & map'", "'map'", 'string'),
    ...of('xml', "'<a>1</a>'", "'<b/>'", 'string'),
    ...of('jsonb', ...json),
    ...of('jsonb', `'"xyz"'`, "'5'"),
    ...of('jsonpath', "'$.a[*]'", "'$.b'", 'string'),
    ...range('int4', '1', '5'),
    ...range('int8', '1', '5'),
    ...range('num', '1.5', '5'),
    ...['ts', 'tstz', 'date'].flatMap((type) => range(type, '2031-03-01', '2031-03-09')),
    ...of('geometry, geography', geometry('POINT(1.123456789012 2)'), geometry('POINT(2 1)')),
    ...of('cube', "'(1,2.5)'", "'(1,2)'", listOf('number')),
    ...of('ltree', "'top.sea'", "'top'", 'string'),
    ...of('int', "'{1,NULL,3}'", "'{}'", listOf('integer'), array),
    ...of('int', "'{{1,2},{3,4}}'", "'{1,2,3,4}'", undefined, array),
    ...of('text, varchar', `'{"a,b","c\\"d"}'`, "'{a,b}'", listOf('string'), array),
    ...of('boolean', "'{t,f}'", "'{t}'", listOf('boolean'), array),
    ...of('date', "'{2031-03-01}'", "'{2031-03-02}'", undefined, array),
    ...of('timestamptz', "'{2031-03-01 08:15:30.654Z}'", "'{}'", listOf('datetime'), array),
    ...of('bytea', `'{"\\\\xc32800"}'`, "'{}'", undefined, array),
    ...of('enum', "'{b,a}'", "'{a}'", listOf('string'), { enum: ['a', 'b'], array: true }),
  ],
  MariaDB: [
    ...everywhere,
    ...onServers,
    ...of('tinyint, mediumint', '7', '0', 'integer'),
    ...of('tinyint', '2', '0', 'boolean'),
    ...of('bit', '1', '0', 'boolean'),
    ...of('bigint', '18446744073709551615', '18446744073709551614', 'bigint', { unsigned: true }),
    ...of('double', '0.1', '0', 'number'),
    ...of('dec, fixed', '20.50', '20.51', 'number', { precision: 8, scale: 2 }),
    ...of('datetime', ...moment, { precision: 6 }),
    ...of('year', '1999', '2005', 'integer'),
    ...of('nchar, national char', "'a'", "'b'", 'string'),
    ...of('nvarchar, national varchar, tinytext, mediumtext, longtext', ...text),
    ...of('blob, tinyblob, mediumblob, longblob, varbinary', "x'c32800'", "x'c328'", () => Buffer),
    ...of('binary', "x'c32800'", "x'c32801'", () => Buffer, { length: 3 }),
    ...of('set', "'a,c'", "'a'", listOf('string'), { enum: ['a', 'b', 'c'] }),
    ...of('geometry, point', geometry('POINT(1.123456789012 2)'), geometry('POINT(2 1)'), 'string'),
    ...of('linestring', geometry('LINESTRING(0 0,1 2)'), geometry('LINESTRING(0 0,2 1)'), 'string'),
    ...of('polygon', geometry(`POLYGON${ring(1)}`), geometry(`POLYGON${ring(2)}`), 'string'),
    ...of('multipoint', geometry('MULTIPOINT(0 0,1 2)'), geometry('MULTIPOINT(0 0)'), 'string'),
    ...of('multilinestring', geometry(`MULTILINESTRING${ring(1)}`), geometry(`MULTILINESTRING${ring(2)}`), 'string'),
    ...of('multipolygon', geometry(`MULTIPOLYGON(${ring(1)})`), geometry(`MULTIPOLYGON(${ring(2)})`), 'string'),
    ...of(
      'geometrycollection',
      geometry('GEOMETRYCOLLECTION(POINT(1 2))'),
      geometry('GEOMETRYCOLLECTION(POINT(2 1))'),
      'string',
    ),
    ...of('inet4', "'192.0.2.1'", "'0.0.0.0'", 'string'),
    ...of('inet6', "'2001:db8::1'", "'::'", 'string'),
  ],
};

/** Debian has no package of the extension for these, so PGlite serves. */
export const VECTORS: Sample[] = of('vector, halfvec', "'[1,2.5]'", "'[1,2]'", listOf('number'), { length: 2 });
