import { StyleModule } from "style-mod";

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
