// The messages that the TypeScript glue reads. Their Rust twins are in `src/protocol` and `compiler_core::editor`.

export interface SourceFile {
  name: string;
  text: string;
}

export interface Attachment {
  id: string;
  name: string;
  blob: Blob;
}

export interface Program {
  files: SourceFile[];
  main: string;
  eval: string | null;
  fuse: boolean;
  data: Attachment[];
}

/** In UTF-16 units, as CodeMirror counts. */
export interface Range {
  from: number;
  to: number;
}

export interface Location {
  file: string;
  range: Range;
}

export interface Edit {
  location: Location;
  replacement: string;
}

export interface Problem {
  is_error: boolean;
  code: string;
  message: string;
  location: Location;
  label: string;
  related: { location: Location; text: string }[];
  notes: string[];
  hint: string | null;
  fix: { title: string; edit: Edit } | null;
}

export interface Hover {
  range: Range;
  declarations: string[];
  ty: string | null;
  rules: { name: string; explanation: string }[];
}

export interface SignatureHelp {
  range: Range;
  signatures: { name: string; parameters: string[]; result: string }[];
  active_signature: number;
  active_parameter: number;
}

export type Result<T> = { Ok: T } | { Err: string };

/** The answer to each question that the editor asks about a place in a file. */
export interface Answers {
  highlight: { range: Range; style: string }[];
  problems: Problem[];
  hover: Hover | null;
  complete: { range: Range; items: { label: string; insert: string; kind: string; detail: string }[] } | null;
  signature: SignatureHelp | null;
  definitions: Location[];
  rename: Result<Edit[]>;
  format: Result<string>;
}

/** Generated text, with the source of each part. Links nest, and an outer one comes first. */
export interface Listing {
  text: string;
  links: { range: Range; source: Location }[];
}

/** How much of a data file has been read. */
export interface Progress {
  name: string;
  done: number;
  total: number;
}
