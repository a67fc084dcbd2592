import Database from 'libsql';

export type SqlValue = number | string | null;

/**
 * The only user of the SQLite binding. That binding aborts the process when given a boolean or a
 * lone buffer, so only the types above get through.
 */
export class Sqlite {
  private readonly database: Database.Database;
  private readonly statements = new Map<string, Database.Statement<[SqlValue[]]>>();

  constructor(path: string) {
    this.database = new Database(path, { timeout: 0 });
  }

  exec(sql: string): void {
    this.database.exec(sql);
  }

  run(sql: string, ...values: SqlValue[]): void {
    this.prepared(sql).run(values);
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.prepared(sql).all(values) as Row[];
  }

  /** The first column of the first row. */
  number(sql: string, ...values: SqlValue[]): number | null {
    const [row] = this.all<Record<string, number | null>>(sql, ...values);
    return Object.values(row ?? {})[0] ?? null;
  }

  /** A list that the query has gathered as JSON, which is several times quicker than its rows. */
  list<Item>(sql: string, ...values: SqlValue[]): Item[] {
    const [row] = this.all<Record<string, string>>(sql, ...values);
    return JSON.parse(Object.values(row ?? {})[0] ?? '[]') as Item[];
  }

  transaction(work: () => void): void {
    this.exec('BEGIN');
    try {
      work();
      this.exec('COMMIT');
    } catch (error) {
      // On a full disk, SQLite has already rolled the transaction back.
      if (this.database.inTransaction) this.exec('ROLLBACK');
      throw error;
    }
  }

  close(): void {
    this.statements.clear();
    this.database.close();
  }

  private prepared(sql: string): Database.Statement<[SqlValue[]]> {
    const statement = this.statements.get(sql) ?? this.database.prepare<[SqlValue[]]>(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}
