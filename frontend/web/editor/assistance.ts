// Hover types, completion and signature help.

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { StateEffect, StateField, type Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, showTooltip, type Tooltip } from "@codemirror/view";
import type { Hover, SignatureHelp } from "../workers/protocol";
import { element, prose } from "./dom";
import { sessionOf } from "./session";

function hoverCard({ declarations, ty, rules }: Hover): HTMLElement {
  const isEvident = rules.length === 0 && declarations.some((declaration) => declaration.startsWith(`${ty ?? ""} `));
  return element(
    "div",
    "tip hover-tip",
    ...declarations.map((declaration) => element("div", "tip-code", declaration)),
    ...(ty && !isEvident ? [element("div", "tip-code", element("span", "tip-label", "type "), element("span", "syntax-type", ty))] : []),
    ...rules.map(({ name, explanation }) =>
      element("div", "tip-detail", element("span", "badge", name), " ", ...prose(explanation)),
    ),
  );
}

const hover = hoverTooltip(
  async (view, offset) => {
    const found = await sessionOf(view.state).ask("hover", offset);
    if (!found || (!found.ty && found.declarations.length === 0)) return null;
    return { pos: found.range.from, end: found.range.to, above: true, create: () => ({ dom: hoverCard(found) }) };
  },
  { hideOnChange: true },
);

async function complete(context: CompletionContext): Promise<CompletionResult | null> {
  if (context.state.readOnly) return null;
  if (!context.explicit && !context.matchBefore(/[\p{L}_`][\p{L}\p{N}_]*|\.|::/u)) return null;
  const found = await sessionOf(context.state).ask("complete", context.pos);
  if (!found) return null;
  const options = found.items.map(({ label, insert, kind, detail }) => ({
    label,
    apply: insert,
    type: kind,
    detail,
    boost: kind === "field" || kind === "variable" ? 1 : 0,
  }));
  // Between backticks the typed text is matched against the quoted name.
  if (context.state.sliceDoc(found.range.from, found.range.from + 1) === "`") {
    return { ...found.range, options: options.map((option) => ({ ...option, label: `\`${option.label}\`` })) };
  }
  return { ...found.range, options, validFor: /^[\p{L}\p{N}_]*$/u };
}

const MOST_OVERLOADS = 5;

function signatureCard(help: SignatureHelp): HTMLElement {
  const first = Math.max(0, help.active_signature - MOST_OVERLOADS + 1);
  const rows = help.signatures.slice(first, first + MOST_OVERLOADS).map(({ name, parameters, result }, index) => {
    const isActive = first + index === help.active_signature;
    const listed = parameters.flatMap((parameter, at) => [
      at ? ", " : "",
      isActive && at === help.active_parameter ? element("mark", "", parameter) : parameter,
    ]);
    return element("div", isActive ? "tip-code" : "tip-code tip-label", `${name}(`, ...listed, `): ${result}`);
  });
  const hidden = help.signatures.length - rows.length;
  const more = hidden > 0 ? [element("div", "tip-detail", `and ${String(hidden)} more`)] : [];
  return element("div", "tip signature-tip", ...rows, ...more);
}

const setSignature = StateEffect.define<Tooltip | null>();

const signature = StateField.define<Tooltip | null>({
  create: () => null,
  update(old, change) {
    const effect = change.effects.find((effect) => effect.is(setSignature));
    if (effect) return effect.value;
    return old && change.docChanged ? { ...old, pos: change.changes.mapPos(old.pos) } : old;
  },
  provide: (field) => showTooltip.from(field),
});

async function showSignature(view: EditorView): Promise<void> {
  const { state } = view;
  const help = await sessionOf(state).ask("signature", state.selection.main.head);
  if (view.state.doc !== state.doc || !view.state.selection.eq(state.selection)) return;
  const pos = Math.max(help?.range.from ?? 0, state.doc.lineAt(state.selection.main.head).from);
  const tooltip = help && view.hasFocus ? { pos, above: true, create: () => ({ dom: signatureCard(help) }) } : null;
  view.dispatch({ effects: setSignature.of(tooltip) });
}

function hideSignature(view: EditorView): void {
  if (view.state.field(signature)) view.dispatch({ effects: setSignature.of(null) });
}

/** Opens when a bracket or a comma is typed, and then follows the cursor until it leaves the call. */
const followCalls = EditorView.updateListener.of((update) => {
  if (!update.docChanged && !update.selectionSet) return;
  const { head } = update.state.selection.main;
  const typed = update.transactions.some((change) => change.isUserEvent("input.type"));
  const opens = typed && /[(,]/.test(update.state.sliceDoc(Math.max(0, head - 1), head));
  if (opens || update.state.field(signature)) void showSignature(update.view);
});

export const assistance: Extension = [
  hover,
  autocompletion({ override: [complete], activateOnTypingDelay: 40 }),
  signature,
  followCalls,
  EditorView.domEventObservers({
    blur: (_event, view) => {
      setTimeout(() => {
        hideSignature(view);
      });
    },
    keydown: (event, view) => {
      if (event.key === "Escape") hideSignature(view);
    },
  }),
  keymap.of([
    {
      key: "Mod-Shift-Space",
      run: (view) => {
        void showSignature(view);
        return true;
      },
    },
  ]),
];
