// Starts the page, or says why it cannot start.

import { restoreTheme } from "./page/preferences";
import { loadBinary } from "./workers/assets";
import { CompilerWorker, useCompiler } from "./workers/compiler";
import { fromBase64, OpeningCompiler } from "./workers/opening";
import { warmRunner } from "./workers/runner";

/** A module with a struct type, a `try_table` and a tail call: what compiled programs need. */
const PROBE = "AGFzbQEAAAABBgJfAGAAAAMCAQEKCgEIAB9AAAsSAAs=";

function isSupported(): boolean {
  return typeof WebAssembly === "object" && WebAssembly.validate(fromBase64(PROBE));
}

async function start(): Promise<void> {
  if (!isSupported()) {
    throw new Error(
      "This browser is too old. Liftlab needs WebAssembly with garbage collection, tail calls and exceptions: " +
        "Chrome 137, Firefox 131, Safari 18.4 or later.",
    );
  }
  // A snippet takes its theme and its compiler from the page that holds it.
  if (!document.documentElement.dataset.layout) {
    restoreTheme();
    useCompiler(location.hash ? new CompilerWorker() : new OpeningCompiler());
    warmRunner();
  }
  await loadBinary("app").catch((cause: unknown) => {
    throw new Error("Liftlab could not be loaded. Check the connection, and reload the page.", { cause });
  });
  document.querySelector(".boot")?.remove();
}

function giveUp(message: string): void {
  const notice = Object.assign(document.createElement("p"), { className: "boot fatal", role: "alert" });
  notice.append(message);
  document.querySelector(".boot")?.remove();
  document.body.append(notice);
}

// The app cannot go on after a panic, but the editor still holds the text.
addEventListener("error", ({ error, message }: ErrorEvent) => {
  if (error instanceof WebAssembly.RuntimeError || message.includes("panicked at")) {
    giveUp("The page has stopped working. This is a bug in Liftlab. Copy any recent changes, and reload.");
  }
});

start().catch((error: unknown) => {
  giveUp((error as Error).message);
  console.error(error);
});
