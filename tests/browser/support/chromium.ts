import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { LaunchOptions } from "@playwright/test";

const onPath = (name: string) =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/** The browser named by `CHROMIUM`, or the one on the path, or else Playwright's own. */
export const chromiumOptions: LaunchOptions = {
  executablePath: process.env.CHROMIUM ?? onPath("chromium") ?? onPath("google-chrome"),
  args: ["--disable-gpu", "--disable-quic"],
};
