// Ordinary editing, which needs no compiler.

import { acceptCompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentService, indentUnit } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { highlightSelectionMatches, search, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";

const XEN = {
  commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
  opens: /[{([]\s*$/,
  closes: /^\s*[})\]]/,
  indentOnInput: /^\s*[})\]]$/,
};

const ELOTOS = {
  commentTokens: { line: "--", block: { open: "(*", close: "*)" } },
  opens: /(\b(is|in|then|else)|->|\()\s*$/i,
  closes: /^\s*(end(func|type|case|if|trap)\b|\))/i,
  indentOnInput: /^\s*end(func|type|case|if|trap)$/i,
};

/** Indentation while typing goes by the line before; Format does the exact job. */
export function language(file: string): Extension {
  const { opens, closes, ...data } = /\.elotos$/i.test(file) ? ELOTOS : XEN;
  return [
    indentUnit.of("  "),
    EditorState.languageData.of(() => [{ ...data, closeBrackets: { brackets: ["(", "[", "{", '"'] } }]),
    indentService.of((context, offset) => {
      const line = context.lineAt(offset, 1);
      let before = context.lineAt(context.simulatedBreak === offset ? offset : Math.max(0, line.from - 1), -1);
      while (before.from > 0 && !before.text.trim()) before = context.lineAt(before.from - 1, -1);
      const levels = Number(opens.test(before.text)) - Number(closes.test(context.textAfterPos(offset)));
      return Math.max(0, context.lineIndent(before.from, -1) + levels * context.unit);
    }),
  ];
}

export function reading(label: string): Extension {
  return [
    lineNumbers(),
    drawSelection(),
    search({ top: true }),
    // Ctrl+Enter belongs to Run.
    keymap.of([...defaultKeymap.filter((binding) => binding.key !== "Mod-Enter"), ...searchKeymap]),
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  ];
}

/** Chromium keeps the colour of text that is typed over, with an inline style that the security policy reports. */
function typeOverSelection({ inputType, data, isComposing }: InputEvent, view: EditorView): boolean {
  const { state } = view;
  const { from, to } = state.selection.main;
  if (inputType !== "insertText" || data === null || isComposing || from === to) return false;
  const insert = () => state.update(state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
  if (!state.facet(EditorView.inputHandler).some((handle) => handle(view, from, to, data, insert))) view.dispatch(insert());
  return true;
}

export const editing: Extension = [
  EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
  history(),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  highlightSelectionMatches({ minSelectionLength: 2 }),
  bracketMatching(),
  closeBrackets(),
  indentOnInput(),
  EditorState.allowMultipleSelections.of(true),
  keymap.of([...closeBracketsKeymap, ...historyKeymap, ...lintKeymap, { key: "Tab", run: acceptCompletion }, indentWithTab]),
  // A dropped file is attached by the page, and must not also be pasted in as text.
  EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
];
