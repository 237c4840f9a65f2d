// Ties the source to what is shown beside it: each side marks what the other points at.

import { StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import type { Range } from "../workers/protocol";
import type { Editor } from "./editor";
import type { ListingView } from "./listing";

export interface Place {
  file: string;
  offset: number;
}

/** A page has one source editor, and at most one listing beside it. */
export const linked: { source?: Editor | undefined; listing?: ListingView | undefined; cursor?: Place } = {};

/** `linked` follows the pointer; `step` stays where the timeline is. */
export type MarkKind = "linked" | "step";

export const setMarks = StateEffect.define<{ kind: MarkKind; ranges: Range[] }>();

function marks(kind: MarkKind): Extension {
  const text = Decoration.mark({ class: `mark-${kind}` });
  const line = Decoration.line({ class: `mark-${kind}-line` });
  return StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update(old, { effects, docChanged, newDoc }) {
      const effect = effects.filter((effect) => effect.is(setMarks)).find((effect) => effect.value.kind === kind);
      if (!effect) return docChanged ? Decoration.none : old;
      const ranges = effect.value.ranges.filter(({ from, to }) => from < to && to <= newDoc.length);
      const decorate = ({ from, to }: Range) => [line.range(newDoc.lineAt(from).from), text.range(from, to)];
      return Decoration.set(ranges.flatMap(decorate), true);
    },
    provide: (field) => EditorView.outerDecorations.from(field),
  });
}

/** Shows marks, and tells where the pointer is, or else the cursor. */
export function linking(onPoint: (offset: number, byCursor: boolean) => void): Extension {
  let last: number | null = null;
  return [
    marks("linked"),
    marks("step"),
    EditorView.updateListener.of((update) => {
      if (update.selectionSet || update.docChanged) onPoint(update.state.selection.main.head, true);
    }),
    EditorView.domEventObservers({
      mousemove(event, view) {
        const offset = view.posAtCoords(event);
        if (offset !== null && offset !== last) onPoint(offset, false);
        last = offset;
      },
    }),
  ];
}
