import type { EntityMetadata, QueryRunner } from 'typeorm';
import { ValidationError } from '../../errors/errors.js';
import { batchesOf } from '../../store/by-ids.js';
import { refused } from '../sql/driver-errors.js';
import type { Fields } from '../sql/table.js';
import { dialectOf, type ColumnMetadata } from './column.js';
import type { Entity } from './entity.js';
import { RawSql } from './raw-sql.js';

/** One row of a tree, as the driver gives it. */
interface Node {
  readonly id: unknown;
  readonly parent: unknown;
  readonly first: unknown;
  readonly last: unknown;
}

const BATCH = 1000;

/** Whether TypeORM keeps an index of this tree beside the links to the parents. */
export function isIndexedTree({ treeType }: EntityMetadata): boolean {
  return treeType !== undefined && treeType !== 'adjacency-list';
}

/**
 * Keeps the closure table, the materialized paths or the nested set of a tree in step with its links to the parents.
 * TypeORM does so only in `save`, without locks, and not for children that lose their parent.
 */
export class Tree {
  readonly link: ColumnMetadata;
  readonly #id: ColumnMetadata;
  readonly #sql: RawSql;

  constructor(
    runner: QueryRunner,
    private readonly entity: Entity,
  ) {
    this.link = entity.root.treeParentRelation?.joinColumns[0] as ColumnMetadata;
    this.#id = this.link.referencedColumn as ColumnMetadata;
    this.#sql = new RawSql(runner, entity);
  }

  /** Makes writers of this tree take turns until their transactions end. */
  async lock(): Promise<void> {
    const [sql, dialect] = [this.#sql, dialectOf(this.entity.source)];
    const id = sql.column(this.#id);
    if (dialect === 'postgres') await sql.run('SELECT pg_advisory_xact_lock(hashtext(:name))', { name: sql.table() });
    if (dialect === 'mysql') await sql.run(`SELECT ${id} FROM ${sql.table()} ORDER BY ${id} LIMIT 1 FOR UPDATE`);
  }

  idsOf(objects: readonly Fields[]): unknown[] {
    return objects.map((object) => this.#sql.valueOf(this.#id, object));
  }

  async childrenOf(ids: readonly unknown[]): Promise<unknown[]> {
    return (await this.#nodes(this.link, ids)).map((node) => node.id);
  }

  /** Indexes the rows that are new or have another parent, with all below them. Those that are gone are skipped. */
  async place(ids: readonly unknown[]): Promise<void> {
    const { treeType } = this.entity.root;
    const placed = await this.#nodes(this.#id, ids);
    for (const node of placed) {
      const line = await this.#lineOf(node);
      if (treeType === 'closure-table') await this.#writeClosure(await this.#linesFrom(line));
      if (treeType === 'materialized-path') await this.#writePaths(await this.#linesFrom(line));
    }
    if (treeType === 'nested-set') await this.#renumber(new Set(placed.map((node) => nameOf(node.id))));
  }

  /** The ids from the root down to a node. */
  async #lineOf(node: Node): Promise<unknown[]> {
    const line = new Map<string, unknown>();
    for (
      let at: Node | undefined = node;
      at;
      [at] = at.parent === null ? [] : await this.#nodes(this.#id, [at.parent])
    ) {
      if (line.has(nameOf(at.id))) {
        throw new ValidationError([refused(this.entity, this.link.propertyName, 'would put a row below itself')]);
      }
      line.set(nameOf(at.id), at.id);
    }
    return [...line.values()].reverse();
  }

  /** A node's line, and the lines of all below it. */
  async #linesFrom(line: unknown[]): Promise<unknown[][]> {
    const lines = new Map([[nameOf(line.at(-1)), line]]);
    for (let level = line.slice(-1); level.length > 0;) {
      const children = await this.#nodes(this.link, level);
      for (const { id, parent } of children) lines.set(nameOf(id), [...(lines.get(nameOf(parent)) ?? []), id]);
      level = children.map((child) => child.id);
    }
    return [...lines.values()];
  }

  async #writeClosure(lines: unknown[][]): Promise<void> {
    const sql = this.#sql;
    const closure = this.entity.root.closureJunctionTable;
    const [ancestor, descendant] = [...closure.ancestorColumns, ...closure.descendantColumns].map((one) =>
      sql.column(one),
    );
    for (const ids of batchesOf(
      lines.map((line) => line.at(-1)),
      BATCH,
    )) {
      await sql.run(`DELETE FROM ${sql.table(closure)} WHERE ${descendant} IN (:...ids)`, { ids });
    }
    for (const pairs of batchesOf(
      lines.flatMap((line) => line.map((above) => [above, line.at(-1)])),
      BATCH,
    )) {
      const rows = pairs.map((_, at) => `(:...${at})`).join(', ');
      await sql.run(`INSERT INTO ${sql.table(closure)} (${ancestor}, ${descendant}) VALUES ${rows}`, { ...pairs });
    }
  }

  async #writePaths(lines: unknown[][]): Promise<void> {
    const { root, source } = this.entity;
    const column = this.#sql.column(root.materializedPathColumn as ColumnMetadata);
    for (const line of lines) {
      const path = line.map((id) => `${source.driver.prepareHydratedValue(id, this.#id)}.`).join('');
      await this.#update(`${column} = :path`, line.slice(-1), { path });
    }
  }

  /** Numbers the whole set anew. Siblings keep their order, and those that were placed come last. */
  async #renumber(placed: ReadonlySet<string>): Promise<void> {
    const rank = (node: Node): number => (placed.has(nameOf(node.id)) ? Number.MAX_SAFE_INTEGER : Number(node.first));
    const children = new Map<string, Node[]>();
    for (const node of (await this.#select('1 = 1', {})).sort((a, b) => rank(b) - rank(a))) {
      if (children.get(nameOf(node.parent))?.push(node) === undefined) children.set(nameOf(node.parent), [node]);
    }
    // Most rows move by the same amount, so they are grouped by it.
    const shifts = new Map<string, unknown[]>();
    const pending: [node: Node, first?: number][] = (children.get(nameOf(null)) ?? []).map((node) => [node]);
    for (let number = 1, step = pending.pop(); step; number++, step = pending.pop()) {
      const [node, first] = step;
      if (first === undefined) {
        pending.push([node, number]);
        for (const child of children.get(nameOf(node.id)) ?? []) pending.push([child]);
        continue;
      }
      const shift = `${first - Number(node.first)} ${number - Number(node.last)}`;
      if (shift !== '0 0' && shifts.get(shift)?.push(node.id) === undefined) shifts.set(shift, [node.id]);
    }
    const [left, right] = this.#bounds();
    for (const [shift, ids] of shifts) {
      const [first, last] = shift.split(' ');
      await this.#update(`${left} = ${left} + (${first}), ${right} = ${right} + (${last})`, ids, {});
    }
  }

  async #update(assignments: string, all: unknown[], parameters: Fields): Promise<void> {
    const sql = this.#sql;
    for (const ids of batchesOf(all, BATCH)) {
      await sql.run(`UPDATE ${sql.table()} SET ${assignments} WHERE ${sql.column(this.#id)} IN (:...ids)`, {
        ...parameters,
        ids,
      });
    }
  }

  async #nodes(column: ColumnMetadata, all: readonly unknown[]): Promise<Node[]> {
    const found: Node[][] = [];
    for (const ids of batchesOf(all, BATCH))
      found.push(await this.#select(`${this.#sql.column(column)} IN (:...ids)`, { ids }));
    return found.flat();
  }

  #select(condition: string, parameters: Fields): Promise<Node[]> {
    const { source } = this.entity;
    const [first = '0', last = '0'] = this.#bounds();
    const fields = Object.entries({ id: this.#sql.column(this.#id), parent: this.#sql.column(this.link), first, last });
    const list = fields.map(([name, sql]) => `${sql} AS ${source.driver.escape(name)}`).join(', ');
    // Only a locking read of MySQL's sees what was committed after the transaction began.
    const lock = dialectOf(source) === 'mysql' ? ' FOR UPDATE' : '';
    return this.#sql.run<Node>(`SELECT ${list} FROM ${this.#sql.table()} WHERE ${condition}${lock}`, parameters);
  }

  #bounds(): string[] {
    const { nestedSetLeftColumn, nestedSetRightColumn } = this.entity.root;
    return [nestedSetLeftColumn, nestedSetRightColumn].flatMap((column) => (column ? this.#sql.column(column) : []));
  }
}

function nameOf(id: unknown): string {
  return typeof id === 'object' ? JSON.stringify(id) : `=${String(id)}`;
}
