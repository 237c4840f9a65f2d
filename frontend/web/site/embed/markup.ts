// Reading a snippet from an author's HTML.

import type { Snippet } from "./messages";

/**
 * An option is an attribute of `<liftlab-snippet>`, or on a code block a `data-` attribute or a class such as
 * `autorun` or `view=wat`, which is what Markdown tools make of a fence's extra words.
 */
export function option(element: Element, name: string): string | undefined {
  const inner = element.querySelector("pre");
  for (const holder of [element, inner, (inner ?? element).querySelector("code")]) {
    const attribute = holder?.getAttribute(name) ?? holder?.getAttribute(`data-${name}`);
    if (attribute != null) return attribute;
    const word = [...(holder?.classList ?? [])].find((word) => word.split("=")[0] === name);
    if (word) return word.slice(name.length + 1);
  }
  return undefined;
}

export const flag = (element: Element, name: string) => ![undefined, "false"].includes(option(element, name));

/** Drops the blank edges and the indentation that come from the HTML around the code. */
export function dedent(text: string): string {
  const lines = text.replace(/^\s*\n|\s+$/g, "").split("\n");
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent)).join("\n");
}

export async function readSnippet(element: Element): Promise<Omit<Snippet, "run" | "focus">> {
  const code = dedent((element.querySelector("pre") ?? element).textContent);
  const language = option(element, "language") ?? (element.querySelector(".language-elotos") ? "elotos" : "xen");
  const files = fileBlocks(element, code);
  for (const entry of option(element, "files")?.match(/\S+/g) ?? []) {
    // `NAME=URL`, or a URL whose last part is the name.
    const [, name, address] = /^(?:([^=/?]+)=)?(.*)/.exec(entry) as (string | undefined)[];
    const url = new URL(address ?? "", document.baseURI);
    const response = await fetch(url).catch(() => undefined);
    if (!response?.ok) throw new Error(`${address} could not be fetched.`);
    files.set(decodeURIComponent(name ?? url.pathname.replace(/.*\//, "")), await response.blob());
  }
  const main = `${files.has(`main.${language}`) ? "snippet" : "main"}.${language}`;
  return {
    files: [[main, new Blob([code])] as const, ...files].map(([name, blob]) => ({ name, blob })),
    view: option(element, "view"),
    eval: option(element, "eval"),
    readonly: flag(element, "readonly"),
  };
}

/** The blocks marked as files that come before the snippet and that it names. Of two with one name, the later counts. */
function fileBlocks(snippet: Element, code: string): Map<string, Blob> {
  const files = new Map<string, Blob>();
  for (const block of document.querySelectorAll("pre")) {
    const name = option(block, "file");
    const isEarlier = snippet.compareDocumentPosition(block) & Node.DOCUMENT_POSITION_PRECEDING;
    if (name && isEarlier && code.includes(name)) {
      files.set(name, new Blob([(block.querySelector("code") ?? block).textContent]));
    }
  }
  return files;
}
