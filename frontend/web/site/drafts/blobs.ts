// Drafts' data files, in IndexedDB under their attachment ids. Drafts that have a file in common share one copy.

import { lazily } from "../../workers/assets";
import type { Attachment } from "../../workers/protocol";

const VERSION = 1;
const STORE = "files";

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("the request failed"));
  });
}

const database = lazily(async () => {
  const request = indexedDB.open("liftlab", VERSION);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE);
  return resultOf(request);
});

/** Settles when the change is on disk: a full store is known only then. */
async function change(apply: (store: IDBObjectStore) => Promise<void>): Promise<void> {
  const transaction = (await database()).transaction(STORE, "readwrite");
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error ?? new Error("the change was abandoned"));
  });
  await Promise.all([apply(transaction.objectStore(STORE)), committed]);
}

export function keepBlobs(attachments: Attachment[]): Promise<void> {
  return change(async (store) => {
    const kept = await resultOf(store.getAllKeys());
    for (const { id, blob } of attachments) if (!kept.includes(id)) store.put(blob, id);
  });
}

export async function readBlob(id: string): Promise<Blob | undefined> {
  const store = (await database()).transaction(STORE).objectStore(STORE);
  return (await resultOf(store.get(id))) as Blob | undefined;
}

/** `wanted` is asked at the last moment, since another tab may be saving a draft. */
export function dropBlobsExcept(wanted: () => IDBValidKey[]): Promise<void> {
  return change(async (store) => {
    const kept = await resultOf(store.getAllKeys());
    const ids = wanted();
    for (const id of kept) if (!ids.includes(id)) store.delete(id);
  });
}
