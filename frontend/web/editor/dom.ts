import { StyleModule } from "style-mod";

/** Builds an element whose strings are always text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** A compiler message, with what stands between backticks set as code. */
export function prose(text: string): (Node | string)[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? element("code", "", part) : part));
}

/**
 * CodeMirror adds its styles to a document with a `<style>` element, which the content security policy refuses.
 * To a shadow root it adds a constructed sheet, which is allowed, so the document is passed off as one.
 */
export function adoptEditorStyles(): void {
  const root = {
    ownerDocument: document,
    get adoptedStyleSheets() {
      return document.adoptedStyleSheets;
    },
    set adoptedStyleSheets(sheets) {
      document.adoptedStyleSheets = sheets;
    },
  };
  const mount = StyleModule.mount.bind(StyleModule);
  StyleModule.mount = (_document, modules) => {
    mount(root as unknown as ShadowRoot, modules);
  };
}
