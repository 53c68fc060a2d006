import { sql, type SQL } from 'drizzle-orm';

/** Lets SQL be put together as text, in which `:0`, `:1` and so on stand for the parts that Drizzle spells. */
export class SqlText {
  readonly #parts: SQL[] = [];

  part(part: SQL): string {
    return `:${this.#parts.push(part) - 1}`;
  }

  bind(value: unknown): string {
    return this.part(sql`${sql.param(value)}`);
  }

  spell(text: string): SQL {
    return sql.join(
      text.split(/:(\d+)/).map((piece, at) => (at % 2 === 0 ? sql.raw(piece) : this.#parts[Number(piece)])),
    );
  }
}
