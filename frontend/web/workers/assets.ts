/** Built files lie side by side, wherever the site is hosted. */
export function assetUrl(path: string): string {
  return new URL(path, import.meta.url).href;
}

/** Loads one of the crate's binaries, fetching its code and its bindings at the same time. */
export async function loadBinary<Exports>(name: string): Promise<Exports> {
  const code = fetch(assetUrl(`${name}_bg.wasm`));
  type Bindings = Exports & { default(options: { module_or_path: Promise<Response> }): Promise<unknown> };
  const bindings = (await import(assetUrl(`${name}.js`))) as Bindings;
  await bindings.default({ module_or_path: code });
  return bindings;
}

/** Calls `load` when first needed, and again only if it failed. */
export function lazily<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () =>
    (loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
}
