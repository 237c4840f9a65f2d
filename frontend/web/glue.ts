// Everything that the Yew app calls. `src/app/glue.rs` declares it, but for what `src/app/site/` declares itself.

import { linked, type MarkKind } from "./editor/links";
import { adoptEditorStyles } from "./editor/styles";
import type { ChartData } from "./page/chart";
import type { Diagram, Layout } from "./page/graph-layout";
import { compiler } from "./workers/compiler";
import type { Edit, Location, Program, Progress } from "./workers/protocol";
import { warmRunner } from "./workers/runner";

export { Editor } from "./editor/editor";
export { ListingView } from "./editor/listing";
export { download } from "./page/download";
export { recall, remember, toggleTheme } from "./page/preferences";
export * from "./site";
export { assetUrl } from "./workers/assets";
export { Execution } from "./workers/runner";

adoptEditorStyles();

export function askCompiler(method: string, params: unknown, onProgress: (at: Progress) => void): Promise<unknown> {
  if (method === "compile") warmRunner((params as { program: Program }).program.data);
  return compiler().call(method, params, onProgress);
}

// The app may call these while it handles an event of the editor's, which cannot be updated just then.

export function markSource(location: Location | null, kind: MarkKind): void {
  queueMicrotask(() => linked.source?.mark(location, kind));
}

export function revealSource(location: Location): void {
  queueMicrotask(() => linked.source?.reveal(location));
}

export function revealLine(file: string, line: number): void {
  queueMicrotask(() => linked.source?.revealLine(file, line));
}

export function applyEdit(edit: Edit): void {
  queueMicrotask(() => linked.source?.apply([edit]));
}

export function formatSource(): void {
  linked.source?.format();
}

export async function layOutGraph(diagram: Diagram): Promise<Layout> {
  return (await import("./page/graph-layout")).layOut(diagram);
}

export async function drawChart(canvas: HTMLCanvasElement, data: ChartData): Promise<void> {
  (await import("./page/chart")).draw(canvas, data);
}
