// The table benchmarks, in three SQL engines.

import { attached, npm, type Peer } from "./peer.ts";

const totals = (table: string, where = "") =>
  `SELECT region, COUNT(*) AS sales, SUM(quantity * price) AS amount FROM ${table} ${where}
   GROUP BY region ORDER BY region`;

const FILTER = "WHERE quantity > 2";

const JOIN = `SELECT c.segment, COUNT(*) AS sales, SUM(s.quantity * s.price) AS amount
  FROM sales AS s JOIN customers AS c ON s.customer = c.id GROUP BY c.segment ORDER BY c.segment`;

type Cell = string | number | bigint;
type Row = Record<string, Cell>;

const lines = (rows: (Row | Cell[])[]) => rows.map((row) => Object.values(row).join(" ")).join("\n");

interface AlaSql {
  (sql: string): Row[];
  promise(sql: string, parameters: unknown[]): Promise<Row[]>;
  tables: Record<string, { data: Row[] }>;
}

const loadAlaSql = async () => (await npm<{ default: AlaSql }>("alasql")).default;
const ALASQL_CSV = "CSV(?, {headers: true, separator: ','})";

export const alaSqlCsv: Peer = async () => {
  const [alasql, file] = await Promise.all([loadAlaSql(), attached("sales.csv")]);
  return async () => lines(await alasql.promise(totals(ALASQL_CSV, FILTER), [await file.text()]));
};

const alaSqlLoaded =
  (query: string): Peer =>
  async () => {
    const alasql = await loadAlaSql();
    for (const table of ["sales", "customers"]) {
      alasql(`CREATE TABLE ${table}`);
      const text = await (await attached(`${table}.csv`)).text();
      alasql.tables[table].data = await alasql.promise(`SELECT * FROM ${ALASQL_CSV}`, [text]);
    }
    return () => lines(alasql(query));
  };

export const alaSqlGroup = alaSqlLoaded(totals("sales"));
export const alaSqlJoin = alaSqlLoaded(JOIN);

interface SqlJs {
  Database: new () => {
    exec(sql: string): { values: Cell[][] }[];
    prepare(sql: string): { run(values: string[]): void };
  };
}

const SQLITE_COLUMNS = {
  sales: "id INTEGER, customer INTEGER, region TEXT, product TEXT, quantity INTEGER, price REAL",
  customers: "id INTEGER PRIMARY KEY, name TEXT, segment TEXT",
};

const sqlJsLoaded =
  (query: string): Peer =>
  async () => {
    const { default: start } = await npm<{ default: (options: object) => Promise<SqlJs> }>("sql.js");
    const { Database } = await start({ locateFile: (name: string) => `/node_modules/sql.js/dist/${name}` });
    const database = new Database();
    for (const [table, columns] of Object.entries(SQLITE_COLUMNS)) {
      const [header, ...rows] = (await (await attached(`${table}.csv`)).text()).trimEnd().split("\n");
      database.exec(`CREATE TABLE ${table} (${columns}); BEGIN`);
      const insert = database.prepare(`INSERT INTO ${table} VALUES (${header.replace(/\w+/g, "?")})`);
      for (const row of rows) insert.run(row.split(","));
      database.exec("COMMIT");
    }
    return () => lines(database.exec(query)[0].values);
  };

export const sqlJsGroup = sqlJsLoaded(totals("sales"));
export const sqlJsJoin = sqlJsLoaded(JOIN);

interface DuckDb {
  VoidLogger: new () => object;
  AsyncDuckDB: new (
    logger: object,
    worker: Worker,
  ) => {
    instantiate(url: string): Promise<void>;
    registerFileBuffer(name: string, bytes: Uint8Array): Promise<void>;
    connect(): Promise<{ query(sql: string): Promise<{ toArray(): { toJSON(): Row }[] }> }>;
  };
}

export const duckDbCsv: Peer = async () => {
  const [duckdb, file] = await Promise.all([npm<DuckDb>("@duckdb/duckdb-wasm"), attached("sales.csv")]);
  const folder = `${location.origin}/node_modules/@duckdb/duckdb-wasm/dist`;
  const database = new duckdb.AsyncDuckDB(new duckdb.VoidLogger(), new Worker(`${folder}/duckdb-browser-eh.worker.js`));
  await database.instantiate(`${folder}/duckdb-eh.wasm`);
  const connection = await database.connect();
  await connection.query("SELECT 1");
  return async () => {
    await database.registerFileBuffer("sales.csv", new Uint8Array(await file.arrayBuffer()));
    const result = await connection.query(totals("read_csv('sales.csv')", FILTER));
    return lines(result.toArray().map((row) => row.toJSON()));
  };
};
