// Generated code, read-only and linked to the source both ways.

import { EditorState } from "@codemirror/state";
import { Decoration, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { Listing, Range } from "../workers/protocol";
import { reading } from "./basics";
import { linked, linking, setMarks, type Place } from "./links";

/** Each named group is a style. Listings are machine-written, so a pattern colours them exactly. */
const TOKENS = {
  wat: /(?<comment>;;.*|\(;.*?;\))|(?<string>"(?:\\.|[^"\\])*")|(?<property>\$(?:"[^"]*"|[^\s()]+))|(?<type>\b(?:[if](?:8|16|32|64)|\w*ref|null|mut)\b(?!\.))|(?<number>-?\b\d[\w.+-]*)|(?<keyword>(?<=\()[a-z_]+(?![.\w])|\b(?:block|loop|if|else|end|try_table|br\w*|return\w*|call\w*)\b)|(?<function>\b[a-z][\w.]*)/g,
  core: /(?<comment>\/\/.*)|(?<string>"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])')|(?<keyword>\b(?:fn|generator|closure|record|extends|global|var|if|else|loop|foreach|in|exit|return|become|yield|switch|case|try|catch|finally|throw|rethrow|new|as|is)\b)|(?<constant>\b(?:true|false|null|none|some)\b)|(?<number>\b\d[\w.]*)|(?<type>\b(?:bool|char|int|long|float|double|string|any|never|stream|cursor)\b)|(?<function>\b[A-Za-z_]\w*(?=\())/g,
};

function colouring(regexp: RegExp) {
  const decorator = new MatchDecorator({
    regexp,
    decoration: ({ groups = {} }) =>
      Decoration.mark({ class: `syntax-${Object.keys(groups).find((style) => groups[style]) ?? ""}` }),
  });
  return ViewPlugin.define(
    (view) => ({
      decorations: decorator.createDeco(view),
      update(update: ViewUpdate) {
        this.decorations = decorator.updateDeco(update, this.decorations);
      },
    }),
    { decorations: (plugin) => plugin.decorations },
  );
}

type Link = Listing["links"][number];

function narrowest(links: Link[], offset: number, side: (link: Link) => Range): Link | undefined {
  const width = (link: Link) => side(link).to - side(link).from;
  const around = links.filter((link) => side(link).from <= offset && offset <= side(link).to);
  return around.reduce<Link | undefined>((best, link) => (best && width(best) <= width(link) ? best : link), undefined);
}

export class ListingView {
  private readonly view: EditorView;
  private links: Link[] = [];
  private shown: Link | undefined;
  private replacing = false;

  constructor(parent: HTMLElement, language: keyof typeof TOKENS, label: string) {
    const extensions = [
      EditorState.readOnly.of(true),
      reading(label),
      colouring(TOKENS[language]),
      linking((offset) => {
        if (!this.replacing) this.point(offset);
      }),
    ];
    this.view = new EditorView({ parent, extensions });
    linked.listing = this;
  }

  set({ text, links }: Listing): void {
    const { scrollDOM, state } = this.view;
    const top = scrollDOM.scrollTop;
    [this.links, this.shown, this.replacing] = [links, undefined, true];
    this.view.dispatch({ changes: { from: 0, to: state.doc.length, insert: text } });
    this.replacing = false;
    scrollDOM.scrollTop = top;
    // Most of a module is types and library, so an unlinked cursor leads to the user's first line.
    if (linked.cursor) this.follow(linked.cursor);
    if (top === 0 && !this.isLinked() && links[0] && state.doc.length === 0) {
      this.bringIntoView(links[0].range.from);
    }
  }

  follow({ file, offset }: Place): void {
    const here = this.links.filter((link) => link.source.file === file);
    const link = narrowest(here, offset, (link) => link.source.range);
    if (link === this.shown) return;
    const [first] = this.mark(link);
    if (first) this.bringIntoView(first.from);
    // The source editor is in the middle of its own update.
    queueMicrotask(() => linked.source?.mark(link?.source ?? null, "linked", false));
  }

  destroy(): void {
    if (linked.listing === this) linked.listing = undefined;
    linked.source?.mark(null, "linked");
    this.view.destroy();
  }

  private bringIntoView(offset: number): void {
    const { scrollTop, clientHeight } = this.view.scrollDOM;
    const below = this.view.lineBlockAt(offset).top - scrollTop;
    if (below >= 0 && below < clientHeight * 0.8) return;
    this.view.dispatch({ effects: EditorView.scrollIntoView(offset, { y: "start", yMargin: clientHeight / 4 }) });
  }

  private isLinked(): boolean {
    return this.shown !== undefined;
  }

  private point(offset: number): void {
    const link = narrowest(this.links, offset, (link) => link.range);
    if (link === this.shown) return;
    this.mark(link);
    linked.source?.mark(link?.source ?? null, "linked");
  }

  /** Marks everything that was made from the same source as `link`, or from a part of it. */
  private mark(link: Link | undefined): Range[] {
    this.shown = link;
    const within = ({ source }: Link) =>
      source.file === link?.source.file && source.range.from >= link.source.range.from && source.range.to <= link.source.range.to;
    const ranges: Range[] = [];
    for (const { range } of this.links.filter(within)) {
      if (range.from >= (ranges.at(-1)?.to ?? 0)) ranges.push(range);
    }
    this.view.dispatch({ effects: setMarks.of({ kind: "linked", ranges }) });
    return ranges;
  }
}
