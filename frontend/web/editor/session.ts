import { Facet, type EditorState } from "@codemirror/state";
import type { Answers, Edit, Location, Problem } from "../workers/protocol";

/** What the extensions of one file's editor need from the project around it. */
export interface Session {
  file: string;
  /** Gives `undefined` if the compiler crashed, which the user has then been told. */
  ask<Method extends keyof Answers>(
    method: Method,
    offset?: number,
    name?: string,
  ): Promise<Answers[Method] | undefined>;
  apply(edits: Edit[]): void;
  reveal(location: Location): void;
  diagnose(problems: Problem[]): void;
  notify(text: string): void;
}

export const session = Facet.define<Session, Session | undefined>({ combine: (values) => values[0] });

export function sessionOf(state: EditorState): Session {
  const found = state.facet(session);
  if (!found) throw new Error("the editor has no session");
  return found;
}
