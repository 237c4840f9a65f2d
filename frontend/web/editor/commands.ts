// Go to definition, rename, format and quick fix.

import { forEachDiagnostic } from "@codemirror/lint";
import type { ChangeSpec, Extension, Text } from "@codemirror/state";
import { EditorView, keymap, showDialog, type Command } from "@codemirror/view";
import { sessionOf } from "./session";

async function goToDefinition(view: EditorView, offset = view.state.selection.main.head): Promise<void> {
  const session = sessionOf(view.state);
  const found = await session.ask("definitions", offset);
  if (!found) return;
  if (found[0]) session.reveal(found[0]);
  else session.notify("Nothing at the cursor is declared in your files.");
}

async function rename(view: EditorView): Promise<void> {
  const { doc, selection } = view.state;
  const session = sessionOf(view.state);
  const word = view.state.wordAt(selection.main.head);
  const dialog = showDialog(view, {
    label: "Rename to",
    input: { name: "name", value: word ? doc.sliceString(word.from, word.to) : "", spellcheck: "false" },
    submitLabel: "Rename",
    focus: true,
    top: true,
  });
  const name = (await dialog.result)?.querySelector("input")?.value;
  view.dispatch({ effects: dialog.close });
  view.focus();
  if (!name) return;
  const answer = await session.ask("rename", selection.main.head, name);
  if (!answer || view.state.doc !== doc) return;
  if ("Ok" in answer) session.apply(answer.Ok);
  else session.notify(answer.Err);
}

/** Changes only the white space where that is all that differs, so that the cursor stays beside its token. */
function differences(doc: Text, formatted: string): ChangeSpec[] {
  const old = doc.toString();
  const endOfSpace = (text: string, from: number) => {
    while (/\s/.test(text.charAt(from))) from++;
    return from;
  };
  const changes: ChangeSpec[] = [];
  for (let from = 0, at = 0; from < old.length || at < formatted.length; from++, at++) {
    const [to, end] = [endOfSpace(old, from), endOfSpace(formatted, at)];
    if (old[to] !== formatted[end]) return [...changes, { from, to: old.length, insert: formatted.slice(at) }];
    const insert = formatted.slice(at, end);
    if (old.slice(from, to) !== insert) changes.push({ from, to, insert });
    [from, at] = [to, end];
  }
  return changes;
}

export async function format(view: EditorView): Promise<void> {
  const { doc } = view.state;
  const session = sessionOf(view.state);
  const answer = await session.ask("format");
  if (!answer || view.state.doc !== doc) return;
  if ("Ok" in answer) view.dispatch({ changes: differences(doc, answer.Ok), userEvent: "format" });
  else session.notify(answer.Err);
}

const quickFix: Command = (view) => {
  const line = view.state.doc.lineAt(view.state.selection.main.head);
  const fixes: (() => void)[] = [];
  forEachDiagnostic(view.state, ({ actions }, from, to) => {
    const action = actions?.[0];
    if (!action || to < line.from || from > line.to) return;
    fixes.push(() => {
      action.apply(view, from, to);
    });
  });
  fixes[0]?.();
  return true;
};

function started(command: (view: EditorView) => Promise<void>): Command {
  return (view) => {
    void command(view);
    return true;
  };
}

export const navigation: Extension = [
  keymap.of([{ key: "F12", run: started(goToDefinition) }, { key: "Mod-b", run: started(goToDefinition) }]),
  EditorView.domEventHandlers({
    mousedown(event, view) {
      const offset = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
      if (offset !== null) void goToDefinition(view, offset);
      return offset !== null;
    },
  }),
  EditorView.clickAddsSelectionRange.of((event) => event.altKey),
];

export const refactoring: Extension = keymap.of([
  { key: "F2", run: started(rename) },
  { key: "Shift-Alt-f", run: started(format) },
  { key: "Mod-.", run: quickFix },
]);
