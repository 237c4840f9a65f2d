// The source editor: one CodeMirror view, and a state for each file of the project.

import { EditorState, type TransactionSpec } from "@codemirror/state";
import { EditorView, placeholder } from "@codemirror/view";
import { compiler } from "../workers/compiler";
import type { Answers, Edit, Location, Problem, Program, Progress, SourceFile } from "../workers/protocol";
import { analysis, recheck } from "./analysis";
import { assistance } from "./assistance";
import { editing, language, reading } from "./basics";
import { format, navigation, refactoring } from "./commands";
import { linked, linking, setMarks, type MarkKind } from "./links";
import { session, type Session } from "./session";

/** The twin of `EditorEvent` in `src/app/source/editor.rs`. */
export type EditorEvent =
  | { Edit: SourceFile }
  | { Activate: string }
  | { Cursor: number }
  | { Problems: Problem[] }
  | { Progress: Progress }
  | { Notice: string }
  | { Crash: string };

/** `readOnly` only advises commands, so the filter refuses any change that is made all the same. */
const locked = [EditorState.readOnly.of(true), EditorState.changeFilter.of(() => false)];

export class Editor {
  private readonly view: EditorView;
  /** The active file's state is the view's, not the one kept here. */
  private states = new Map<string, EditorState>();
  private active = "";
  private program: Program | undefined;
  private opened = -1;
  private revision = -1;

  constructor(
    parent: HTMLElement,
    private readonly readOnly: boolean,
    private readonly emit: (event: EditorEvent) => void,
  ) {
    this.view = new EditorView({ parent });
    linked.source = this;
  }

  /** Follows the store. Its texts are taken only at a new `revision`; otherwise they came from here. */
  sync(program: Program, active: string, opened: number, revision: number): void {
    const inputs = (program?: Program) => JSON.stringify([program?.main, program?.data.map((data) => data.id)]);
    const changed = revision !== this.revision || inputs(program) !== inputs(this.program);
    this.program = program;
    if (opened !== this.opened) {
      this.states.clear();
      this.active = "";
    }
    if (revision !== this.revision) this.takeFiles(program.files);
    [this.opened, this.revision] = [opened, revision];
    if (active !== this.active) this.show(active);
    else if (changed) this.view.dispatch({ effects: recheck.of(null) });
  }

  apply(edits: Edit[]): void {
    for (const file of new Set(edits.map((edit) => edit.location.file))) {
      const here = edits.filter((edit) => edit.location.file === file);
      this.change(file, { changes: here.map(({ location, replacement }) => ({ ...location.range, insert: replacement })) });
    }
    this.view.dispatch({ effects: recheck.of(null) });
    this.view.focus();
  }

  format(): void {
    void format(this.view);
  }

  reveal({ file, range }: Location): void {
    if (!this.activate(file)) return;
    const [anchor, head] = [Math.min(range.to, this.view.state.doc.length), Math.min(range.from, this.view.state.doc.length)];
    this.view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(head, { y: "center" }) });
    this.view.focus();
  }

  /** Selects a line, counted from 1. */
  revealLine(file: string, number: number): void {
    const doc = this.stateOf(file)?.doc;
    if (!doc || number < 1 || number > doc.lines) return;
    const { from, to } = doc.line(number);
    this.reveal({ file, range: { from, to } });
  }

  mark(location: Location | null, kind: MarkKind, scroll = true): void {
    if (location && kind === "step") this.activate(location.file);
    const ranges = location?.file === this.active && location.range.to <= this.view.state.doc.length ? [location.range] : [];
    // A step of a loop is about its head, not its body.
    if (kind === "step" && ranges[0]) ranges[0] = { ...ranges[0], to: Math.min(ranges[0].to, this.view.state.doc.lineAt(ranges[0].from).to) };
    const scrolling = scroll ? ranges.map(({ from }) => EditorView.scrollIntoView(from, { yMargin: 48 })) : [];
    this.view.dispatch({ effects: [setMarks.of({ kind, ranges }), ...scrolling] });
  }

  destroy(): void {
    if (linked.source === this) linked.source = undefined;
    this.view.destroy();
  }

  private stateOf(file: string): EditorState | undefined {
    return file === this.active ? this.view.state : this.states.get(file);
  }

  private takeFiles(files: SourceFile[]): void {
    const kept = ({ name, text }: SourceFile) => {
      const old = this.stateOf(name);
      return old?.doc.toString() === text ? old : this.createState(name, text);
    };
    this.states = new Map(files.map((file) => [file.name, kept(file)]));
    if (this.states.get(this.active) !== this.view.state) this.active = "";
  }

  private show(file: string): void {
    const state = this.states.get(file);
    if (!state) return;
    if (this.active) this.states.set(this.active, this.view.state);
    this.active = file;
    this.view.setState(state);
    this.view.dispatch({ selection: state.selection, scrollIntoView: true });
  }

  private activate(file: string): boolean {
    if (file !== this.active && this.states.has(file)) {
      this.show(file);
      this.emit({ Activate: file });
    }
    return file === this.active;
  }

  private change(file: string, change: TransactionSpec): void {
    if (file === this.active) {
      this.view.dispatch(change);
      return;
    }
    const state = this.states.get(file)?.update(change).state;
    if (!state) return;
    this.states.set(file, state);
    this.emit({ Edit: { name: file, text: state.doc.toString() } });
  }

  private createState(file: string, doc: string): EditorState {
    const extensions = [
      session.of(this.sessionFor(file)),
      language(file),
      this.readOnly ? locked : [refactoring, editing, placeholder("Write a program, or drop a data file here.")],
      navigation,
      reading(`Source of ${file}`),
      EditorView.lineWrapping,
      analysis,
      assistance,
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) this.emit({ Edit: { name: file, text: state.doc.toString() } });
      }),
      linking((offset, byCursor) => {
        if (byCursor) {
          linked.cursor = { file, offset };
          this.emit({ Cursor: offset });
        }
        linked.listing?.follow({ file, offset });
      }),
    ];
    return EditorState.create({ doc, extensions });
  }

  private sessionFor(file: string): Session {
    return {
      file,
      ask: (method, offset = 0, name = "") => this.ask(method, { file, offset, name }),
      apply: this.apply.bind(this),
      reveal: this.reveal.bind(this),
      diagnose: (problems) => {
        this.emit({ Problems: problems });
      },
      notify: (text) => {
        this.emit({ Notice: text });
      },
    };
  }

  private async ask<Method extends keyof Answers>(
    method: Method,
    question: { file: string; offset: number; name: string },
  ): Promise<Answers[Method] | undefined> {
    const files = [...this.states.keys()].map((name) => ({ name, text: this.stateOf(name)?.doc.toString() ?? "" }));
    const onProgress = (progress: Progress) => {
      this.emit({ Progress: progress });
    };
    try {
      const params = { program: { ...this.program, files }, ...question };
      return (await compiler().call(method, params, onProgress)) as Answers[Method];
    } catch (error) {
      this.emit({ Crash: (error as Error).message });
      return undefined;
    }
  }
}
