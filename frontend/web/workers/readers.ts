// Loads the data readers into a worker, and SQLite if a file needs it. A page with no data fetches neither.

import { lazily, loadBinary } from "./assets";
import type { Attachment, Progress } from "./protocol";
import type { RunEvent } from "./runner";

/** The exports of `src/workers/runner.rs`. */
export interface Runtime {
  start(module: Uint8Array, data: Attachment[], post: (event: RunEvent) => void, fetched: Map<string, Uint8Array>): unknown;
  more(show: number, rows: number): unknown;
}

/** The exports of `src/workers/data/main.rs`. */
export interface Readers extends Runtime {
  set_sqlite(open: (bytes: Uint8Array) => unknown): void;
  set_progress(report: (progress: Progress) => void): void;
  describe(file: Attachment): unknown;
}

export const readersBinary = lazily(() => loadBinary<Readers>("data"));

const installSqlite = lazily(async () => {
  const [readers, { loadSqlite }] = await Promise.all([readersBinary(), import("./sqlite")]);
  readers.set_sqlite(await loadSqlite());
});

const SQLITE_MAGIC = "SQLite format 3\0";
const examined = new Set<string>();

export async function readersFor(data: Attachment[]): Promise<Readers> {
  const readers = readersBinary();
  for (const { id, blob } of data.filter(({ id }) => !examined.has(id))) {
    // A file that cannot be read is reported by whatever tries to load it.
    const head = await blob.slice(0, SQLITE_MAGIC.length).text().catch(() => "");
    if (head === SQLITE_MAGIC) await installSqlite();
    examined.add(id);
  }
  return readers;
}
