// What passes between `embed.js` on an author's page and our frames. An author's copy of the loader may be
// cached for long, so these only ever gain fields.

export interface Snippet {
  /** The first is the one to edit and run. */
  files: { name: string; blob: Blob }[];
  view?: string;
  eval?: string;
  readonly: boolean;
  run: boolean;
  focus: boolean;
}

export type ToFrame =
  /** Comes with a port to the shared compiler. */
  | { liftlab: "open"; snippet: Snippet }
  | { liftlab: "theme"; theme: string }
  | { liftlab: "measure" }
  /** To the compiler's frame, with the other end of that port. */
  | { liftlab: "connect" };

export type FromFrame = { liftlab: "ready" } | { liftlab: "height"; height: number };
