// A waiting run worker fetches the smaller data files while the program is compiled, so the run need not.

import type { Attachment } from "./protocol";

/** For all files together. Larger ones are read in slices during the run. */
const MOST_BYTES = 64 << 20;

let fetching = new Map<string, Promise<Uint8Array | undefined>>();

/** A file that cannot be read is reported by whatever tries to load it. */
const bytesOf = (blob: Blob) => blob.arrayBuffer().then((buffer) => new Uint8Array(buffer), () => undefined);

/** Forgets any other files. */
export function prefetch(data: Attachment[]): void {
  let room = MOST_BYTES;
  const fitting = data.filter(({ blob }) => blob.size <= room && (room -= blob.size) >= 0);
  fetching = new Map(fitting.map(({ id, blob }) => [id, fetching.get(id) ?? bytesOf(blob)]));
}

/** The bytes of those files that were fetched, by id. */
export async function prefetched(data: Attachment[]): Promise<Map<string, Uint8Array>> {
  const fetched = new Map<string, Uint8Array>();
  for (const { id } of data) {
    const bytes = await fetching.get(id);
    if (bytes) fetched.set(id, bytes);
  }
  return fetched;
}
