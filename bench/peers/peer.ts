/** Loads what it needs, which is not timed, and gives the work, which is. The work gives the answer. */
export type Peer = () => Work | Promise<Work>;
export type Work = () => string | Promise<string>;

/** An npm package, bundled by the server. The caller describes it, since only the benchmarks install it. */
export function npm<Exports>(name: string): Promise<Exports> {
  return import(`${location.origin}/npm/${name}.js`) as Promise<Exports>;
}

export async function attached(name: string): Promise<Blob> {
  // Copied, so that the bytes are wholly in memory before the clock starts.
  return new Blob([await (await fetch(`/data/${name}`)).arrayBuffer()]);
}
