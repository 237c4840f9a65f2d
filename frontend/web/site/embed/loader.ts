// `embed.js`. It is small and fetches nothing until a snippet is used. All the rest happens in frames on our own
// origin, so the host page needs no CORS, runs none of the reader's code, and keeps its styles.

import { dedent, flag, option, readSnippet } from "./markup";
import type { FromFrame, ToFrame } from "./messages";

const TAG = "liftlab-snippet";
const PATIENCE_MS = 60_000;

// Not `import.meta`, so that a host that sends no CORS headers can serve this as a classic script.
const script = document.currentScript as HTMLScriptElement | null;
const site = new URL(".", script?.src ?? /https?:\S+?embed\.js/.exec(new Error().stack ?? "")?.[0]);

const styles = new CSSStyleSheet();
styles.replaceSync(`
  :host { display: block; margin: 1em 0 }
  :host([hidden]), [hidden] { display: none !important }
  slot { display: block }
  ::slotted(pre) { margin: 0 !important }
  div { display: flex; gap: 6px; align-items: center; margin-top: 6px; font: 13px/1.4 system-ui, sans-serif }
  button { padding: 4px 12px; border: 1px solid #8888; border-radius: 6px; background: none; color: inherit; font: inherit; cursor: pointer }
  button:hover { background: #8882 }
  button:first-child { font-weight: 600 }
  iframe { display: block; width: 100%; height: 0; border: 0; border-radius: 10px }
`);

function create<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, properties?: Partial<HTMLElementTagNameMap[Tag]>) {
  return Object.assign(document.createElement(tag), properties);
}

function send(frame: HTMLIFrameElement, message: ToFrame, ...ports: MessagePort[]): void {
  frame.contentWindow?.postMessage(message, site.origin, ports);
}

/** Our frames, with what to do about their messages. */
const frames = new Map<HTMLIFrameElement, (message: FromFrame) => void>();

function receive({ source, origin, data }: MessageEvent<FromFrame | null>): void {
  if (origin !== site.origin || !data?.liftlab) return;
  const frame = [...frames.keys(), ...document.querySelectorAll("iframe")].find((it) => it.contentWindow === source);
  if (frame && data.liftlab === "height") frame.style.height = `${data.height}px`;
  if (frame) frames.get(frame)?.(data);
}

let compilerFrame: Promise<HTMLIFrameElement> | undefined;

/** A port to the one compiler that all the page's snippets use. Requests wait in it until that has loaded. */
function compilerPort(): MessagePort {
  compilerFrame ??= new Promise((ready) => {
    const frame = create("iframe", { src: `${site.href}embed-compiler.html`, title: "Liftlab compiler" });
    frame.style.setProperty("display", "none", "important");
    frames.set(frame, () => ready(frame));
    // Outside the body, which sites that navigate by script replace.
    document.documentElement.append(frame);
  });
  const { port1, port2 } = new MessageChannel();
  void compilerFrame.then((frame) => send(frame, { liftlab: "connect" }, port2));
  return port1;
}

class SnippetElement extends HTMLElement {
  readonly #root = this.attachShadow({ mode: "open" });
  readonly #code = create("slot");
  readonly #bar = create("div");
  readonly #status = create("span", { role: "status" });
  #frame: HTMLIFrameElement | undefined;

  connectedCallback(): void {
    if (this.#root.firstChild) return;
    if (!this.querySelector("pre")) this.replaceChildren(create("pre", { textContent: dedent(this.textContent) }));
    const button = (textContent: string, run: boolean) =>
      create("button", { textContent, onclick: () => void this.#start(run, true) });
    this.#bar.append(button("Run", true), flag(this, "readonly") ? "" : button("Edit", false), this.#status);
    this.#root.adoptedStyleSheets = [styles];
    this.#root.append(this.#code, this.#bar);
    if (flag(this, "autorun")) void this.#start(true, false);
  }

  async #start(run: boolean, focus: boolean): Promise<void> {
    if (this.#frame) return;
    const src = `${site.href}embed.html?theme=${this.#theme()}`;
    const frame = (this.#frame = create("iframe", { src, title: "Liftlab snippet" }));
    const fail = (reason: string) => {
      this.#status.textContent = reason;
      this.#frame = undefined;
      frames.delete(frame);
      frame.remove();
    };
    this.#status.textContent = "Loading…";
    try {
      const snippet = { ...(await readSnippet(this)), run, focus };
      const timer = setTimeout(fail, PATIENCE_MS, "Liftlab could not be loaded. Please try again.");
      frames.set(frame, ({ liftlab }) => {
        clearTimeout(timer);
        if (liftlab === "ready") send(frame, { liftlab: "open", snippet }, compilerPort());
        else this.#code.hidden = this.#bar.hidden = true;
      });
      this.#root.append(frame);
      onThemeChange(() => send(frame, { liftlab: "theme", theme: this.#theme() }));
    } catch (error) {
      fail((error as Error).message);
    }
  }

  /** Unless told, it goes by the colour of the host's text, which is right however the host switches themes. */
  #theme(): string {
    const chosen = option(this, "theme");
    if (chosen === "light" || chosen === "dark") return chosen;
    const pen = new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
    pen.fillStyle = getComputedStyle(this).color;
    pen.fillRect(0, 0, 1, 1);
    return pen.getImageData(0, 0, 1, 1).data[1] > 128 ? "dark" : "light";
  }
}

function onThemeChange(listener: () => void): void {
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", listener);
  const observer = new MutationObserver(listener);
  for (const element of [document.documentElement, document.body]) observer.observe(element, { attributes: true });
}

function wrapCodeBlocks(): void {
  for (const code of document.querySelectorAll("pre > code:is(.language-xen, .language-elotos)")) {
    const block = code.parentElement as HTMLElement;
    if (block.closest(TAG) || ["file", "fragment", "ignore"].some((name) => flag(block, name))) continue;
    const snippet = document.createElement(TAG);
    const place = new Comment();
    block.replaceWith(place);
    snippet.append(block);
    place.replaceWith(snippet);
  }
}

function start(): void {
  if (customElements.get(TAG)) return;
  addEventListener("message", receive);
  customElements.define(TAG, SnippetElement);
  wrapCodeBlocks();
  // Many documentation sites change pages without loading a new document.
  new MutationObserver(wrapCodeBlocks).observe(document.body, { childList: true, subtree: true });
  // A frame that the author wrote may have told its height before this script was here to listen.
  for (const frame of document.querySelectorAll("iframe")) {
    if (frame.src.startsWith(site.href)) send(frame, { liftlab: "measure" });
  }
}

if (document.readyState === "loading") addEventListener("DOMContentLoaded", start);
else start();
