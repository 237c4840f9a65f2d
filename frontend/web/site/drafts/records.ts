// Drafts' text, in `localStorage`. Writing there is synchronous, so the last keystroke before a reload is kept.

import type { Attachment, SourceFile } from "../../workers/protocol";

/** The twin of `Draft` in `src/app/site/drafts.rs`. */
export interface Draft {
  files: SourceFile[];
  main: string;
  data: Attachment[];
  view: string;
  step?: number;
  eval: string;
  fuse: boolean;
}

/** A data file, whose bytes `blobs.ts` keeps under `id`. */
export interface StoredFile {
  id: string;
  name: string;
}

/** A stored format: change it only by adding optional keys, or under a new `PREFIX`. */
interface DraftRecord extends Omit<Draft, "data"> {
  data: StoredFile[];
  /** Milliseconds since 1970, and different for each save. */
  saved: number;
}

const PREFIX = "liftlab.v1.draft.";

export function readRecord(id: string): DraftRecord | undefined {
  try {
    const record = JSON.parse(localStorage.getItem(PREFIX + id) ?? "") as DraftRecord;
    return record.files.length > 0 && Array.isArray(record.data) ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Throws when the store is full or blocked. */
export function writeRecord(id: string, record: DraftRecord): void {
  localStorage.setItem(PREFIX + id, JSON.stringify(record));
}

export function deleteRecord(id: string): void {
  if (readRecord(id)) localStorage.removeItem(PREFIX + id);
}

/** Newest first. */
export function allRecords(): (DraftRecord & { id: string })[] {
  const found = storedIds().flatMap((id) => {
    const record = readRecord(id);
    return record ? [{ ...record, id }] : [];
  });
  return found.sort((a, b) => b.saved - a.saved);
}

function storedIds(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : []));
  } catch {
    return [];
  }
}
