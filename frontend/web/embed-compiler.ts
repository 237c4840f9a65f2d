// The hidden frame that holds the compiler for a page's snippets.

import { listenToParent, tellParent } from "./site/embed/parent";
import { serveCompiler } from "./site/embed/shared-compiler";
import { compiler } from "./workers/compiler";

listenToParent((message, port) => {
  if (message.liftlab === "connect" && port) serveCompiler(port, compiler());
});
tellParent({ liftlab: "ready" });
