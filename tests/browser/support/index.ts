import { deflateRawSync } from "node:zlib";
import { test as base, expect } from "@playwright/test";
import { builtSite, Server } from "./server.ts";

export { expect };

/**
 * Each test gets the built site on a port of its own, under a URL prefix, so open it with `page.goto("./")`.
 * A test also fails if a page breaks its security policy or asks for anything beyond this machine.
 */
export const test = base.extend<{ site: Server }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  site: async ({}, use) => {
    const site = await Server.start(builtSite, "/any/prefix/");
    await use(site);
    await site.stop();
  },
  baseURL: ({ site }, use) => use(site.url),
  context: async ({ context }, use) => {
    const breaches: string[] = [];
    context.on("console", (message) => {
      // Chromium itself, and no script, tries to style what is typed over coloured text.
      const isTyping = message.text().startsWith("Applying inline style") && !message.location().url.includes("/assets/");
      if (message.text().includes("Content Security Policy") && !isTyping) breaches.push(message.text());
    });
    context.on("request", (request) => {
      if (/^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url())) breaches.push(request.url());
    });
    await use(context);
    expect(breaches).toEqual([]);
  },
});

/** A relative `#v1/` link to files given by name, of which the first runs. Made without our own encoder. */
export function link(files: Record<string, string>, more: { view?: string; step?: number; eval?: string } = {}): string {
  const list = Object.entries(files).map(([name, text]) => ({ name, text }));
  const json = JSON.stringify({ files: list, main: list[0].name, ...more });
  return `./#v1/${deflateRawSync(json).toString("base64url")}`;
}
