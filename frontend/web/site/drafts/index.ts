// Saving and restoring drafts.
//
// A draft belongs to the first tab that opens it, for as long as that tab lives. Any other tab that edits it
// gets a copy, so no tab ever overwrites another's work.

import { dropBlobsExcept, keepBlobs, readBlob } from "./blobs";
import { allRecords, deleteRecord, type Draft, readRecord, type StoredFile, writeRecord } from "./records";

/** This tab's own state of a draft. It also lets Back find work that could not be stored. */
interface Known {
  draft: Draft;
  /** Of the record that this tab last read or wrote. */
  saved: number | undefined;
  /** Which data files have been handed to the store. */
  blobs: string;
  unsaved: Set<"text" | "data">;
  /** Data files that failed to load. Saves keep them, since the next load may succeed. */
  unread: StoredFile[];
}

const known = new Map<string, Known>();
const owned = new Set<string>();
let report: (problem: string) => void;

/** Must come before any save. */
export function onStorageProblem(listener: (problem: string) => void): void {
  report = listener;
  addEventListener("beforeunload", (event) => {
    if ([...known.values()].some(({ unsaved }) => unsaved.size > 0)) event.preventDefault();
  });
}

/** Waits its turn, which also covers a reload, when the page before may hold the lock a moment longer. */
function claim(id: string): void {
  const own = () => {
    owned.add(id);
    return new Promise<never>(() => undefined);
  };
  // Where there are no locks, `mayWrite` still notices another tab's saves.
  if ("locks" in navigator) navigator.locks.request(`liftlab draft ${id}`, own).catch(own);
  else void own();
}

function mayWrite(id: string): boolean {
  const stored = readRecord(id);
  return owned.has(id) && (!stored || stored.saved === known.get(id)?.saved);
}

function newId(): string {
  const id = crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
  owned.add(id);
  claim(id);
  return id;
}

const blobList = (draft: Draft) => draft.data.map(({ id }) => id).join();
const storedFiles = ({ draft, unread }: Known) => [...draft.data, ...unread].map(({ id, name }) => ({ id, name }));

/** Saves over draft `from` if this tab may, or else as a new draft. Gives the id that it used. */
export function saveDraft(from: string | undefined, draft: Draft): string {
  const id = from !== undefined && mayWrite(from) ? from : newId();
  const unread = known.get(from ?? id)?.unread ?? [];
  const state: Known = known.get(id) ?? { draft, saved: undefined, blobs: "", unsaved: new Set(), unread };
  known.set(id, state);
  state.draft = draft;
  // Another tab has deleted it, and its files with it.
  if (state.saved !== undefined && !readRecord(id)) state.blobs = "";
  saveText(id, state);
  if (state.blobs !== blobList(draft)) void saveData(state);
  return id;
}

function saveText(id: string, state: Known): void {
  try {
    const saved = Math.max(Date.now(), (state.saved ?? 0) + 1);
    writeRecord(id, { ...state.draft, data: storedFiles(state), saved });
    state.saved = saved;
    state.unsaved.delete("text");
  } catch (error) {
    if (!state.unsaved.has("text")) report(explain("Your changes are not being saved", error));
    state.unsaved.add("text");
  }
}

async function saveData(state: Known): Promise<void> {
  const blobs = (state.blobs = blobList(state.draft));
  state.unsaved.add("data");
  try {
    await dropUnusedBlobs();
    await keepBlobs(state.draft.data);
    if (state.blobs === blobs) state.unsaved.delete("data");
  } catch (error) {
    report(explain("The attached files were not saved", error));
  }
}

function explain(loss: string, error: unknown): string {
  const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
  return isFull
    ? `${loss}: this browser's storage is full. Delete some drafts, or use Share to save a project file.`
    : `${loss}: this browser's storage is blocked. Use Share to copy a link or save a project file.`;
}

function dropUnusedBlobs(): Promise<void> {
  const wanted = () => [...allRecords().flatMap(({ data }) => data), ...[...known.values()].flatMap(storedFiles)];
  return dropBlobsExcept(() => wanted().map(({ id }) => id));
}

export async function loadDraft(id: string): Promise<Draft | undefined> {
  const record = readRecord(id);
  const mine = known.get(id);
  if (mine && (mine.unsaved.size > 0 || mine.saved === record?.saved)) {
    return Object.assign(mine, await withFiles(mine.draft, mine.unread)).draft;
  }
  if (!record) return undefined;
  if (!mine) claim(id);
  const { draft, unread } = await withFiles({ ...record, data: [] }, record.data);
  known.set(id, { draft, saved: record.saved, blobs: blobList(draft), unsaved: new Set(), unread });
  return draft;
}

/** Adds to a draft those of `files` that the store gives. */
async function withFiles(draft: Draft, files: StoredFile[]): Promise<Pick<Known, "draft" | "unread">> {
  const data = [...draft.data];
  const unread: StoredFile[] = [];
  for (const file of files) {
    try {
      const blob = await readBlob(file.id);
      if (blob) data.push({ ...file, blob });
      else report(`${file.name} is no longer in this browser's storage. Please attach it again.`);
    } catch {
      unread.push(file);
      report(`${file.name} could not be read from this browser's storage. The draft keeps it: reload to try again.`);
    }
  }
  return { draft: { ...draft, data }, unread };
}

export function deleteDraft(id: string): void {
  known.delete(id);
  deleteRecord(id);
  dropUnusedBlobs().catch(() => undefined);
  // There may now be room for what could not be saved.
  for (const [other, state] of known) {
    if (state.unsaved.has("text") && mayWrite(other)) saveText(other, state);
    if (state.unsaved.has("data")) void saveData(state);
  }
}

/** Newest first. The twin of `Summary` in `src/app/site/drafts.rs`. */
export function listDrafts(): { id: string; excerpt: string; names: string[]; saved: string }[] {
  return allRecords().map(({ id, files, main, data, saved }) => ({
    id,
    excerpt: /\S.{0,99}/u.exec(files.find(({ name }) => name === main)?.text ?? "")?.[0].toWellFormed() ?? "(empty)",
    names: [...files, ...data].map(({ name }) => name),
    saved: new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),
  }));
}
