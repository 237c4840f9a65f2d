// SQLite, from sql.js, as `src/workers/data/sqlite.rs` uses it.

import initSqlJs from "sql.js";
import codeUrl from "sql.js/dist/sql-wasm-browser.wasm";
import { assetUrl } from "./assets";

export async function loadSqlite() {
  const { Database } = await initSqlJs({ locateFile: () => assetUrl(codeUrl) });
  return (bytes: Uint8Array) => {
    const database = new Database(bytes);
    return {
      rows: (sql: string) => database.exec(sql)[0]?.values ?? [],
      close: () => {
        database.close();
      },
    };
  };
}
