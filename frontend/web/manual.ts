// The manual's own script. Its snippets are `embed.js`'s business, as on any other site.

import { element } from "./editor/dom";
import { restoreTheme } from "./page/preferences";
import { keepOffline } from "./site/offline";
import { compiler } from "./workers/compiler";
import type { Answers, Program } from "./workers/protocol";

/** By the compiler, as in the editor, so that there is no second grammar. */
async function colour(code: Element): Promise<void> {
  const text = code.textContent;
  const file = code.matches(".language-elotos") ? "main.elotos" : "main.xen";
  const program: Program = { files: [{ name: file, text }], main: file, eval: null, fuse: true, data: [] };
  const highlights = await compiler().call("highlight", { program, file, offset: 0, name: "" });
  const parts: (Node | string)[] = [];
  let end = 0;
  for (const { range, style } of highlights as Answers["highlight"]) {
    parts.push(text.slice(end, range.from), element("span", `syntax-${style}`, text.slice(range.from, range.to)));
    end = range.to;
  }
  code.replaceChildren(...parts, text.slice(end));
}

restoreTheme();
if (matchMedia("(width <= 820px)").matches) document.querySelector("nav details")?.removeAttribute("open");
// Plain code reads well enough if the compiler cannot be had.
void Promise.allSettled([...document.querySelectorAll(".language-xen, .language-elotos")].map(colour)).then(() =>
  keepOffline(),
);
