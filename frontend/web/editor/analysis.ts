// Colours and diagnostics, asked of the compiler after each change.

import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin, type DecorationSet, type ViewUpdate } from "@codemirror/view";
import type { Problem } from "../workers/protocol";
import { element, prose } from "./dom";
import { sessionOf, type Session } from "./session";

/** Something that the file depends on has changed. */
export const recheck = StateEffect.define();

const setColours = StateEffect.define<DecorationSet>();

const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((effect) => effect.is(setColours))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

const marks = new Map<string, Decoration>();

function markFor(style: string): Decoration {
  const mark = marks.get(style) ?? Decoration.mark({ class: `syntax-${style}`, inclusiveEnd: true });
  marks.set(style, mark);
  return mark;
}

/** Keeps at most one request in flight, so that fast typing never queues work. */
class Analyser {
  private stale = true;
  private busy = false;
  private destroyed = false;

  constructor(private readonly view: EditorView) {
    queueMicrotask(() => void this.catchUp());
  }

  update(update: ViewUpdate): void {
    const asked = update.transactions.some((change) => change.effects.some((effect) => effect.is(recheck)));
    if (!update.docChanged && !asked) return;
    this.stale = true;
    queueMicrotask(() => void this.catchUp());
  }

  destroy(): void {
    this.destroyed = true;
  }

  private async catchUp(): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    while (this.stale && !this.destroyed) {
      this.stale = false;
      await this.analyse(sessionOf(this.view.state));
    }
    this.busy = false;
  }

  private isCurrent(): boolean {
    return !this.stale && !this.destroyed;
  }

  private async analyse(session: Session): Promise<void> {
    const highlights = await session.ask("highlight");
    if (!highlights || !this.isCurrent()) return;
    const ranges = highlights.map(({ range, style }) => markFor(style).range(range.from, range.to));
    this.view.dispatch({ effects: setColours.of(Decoration.set(ranges)) });

    const problems = await session.ask("problems");
    if (!problems || !this.isCurrent()) return;
    const here = problems.filter((problem) => problem.location.file === session.file);
    const diagnostics = here.map((problem) => toDiagnostic(problem, session, this.view.state.readOnly));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    session.diagnose(problems);
  }
}

function toDiagnostic(problem: Problem, session: Session, readOnly: boolean): Diagnostic {
  const { fix, label, hint } = problem;
  const details = [label, ...problem.related.map((related) => related.text), ...problem.notes, hint ?? ""];
  const apply = () => {
    if (fix) session.apply([fix.edit]);
  };
  return {
    ...problem.location.range,
    severity: problem.is_error ? "error" : "warning",
    source: problem.code,
    message: problem.message,
    renderMessage: () =>
      element(
        "div",
        "",
        element("div", "tip-title", ...prose(problem.message)),
        ...details.filter(Boolean).map((detail) => element("div", "tip-detail", ...prose(detail))),
      ),
    actions: fix && !readOnly ? [{ name: fix.title, apply }] : [],
  };
}

export const analysis: Extension = [colours, ViewPlugin.fromClass(Analyser)];
