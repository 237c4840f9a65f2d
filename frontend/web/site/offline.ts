import { assetUrl } from "../workers/assets";

/** The address of the playground, above `assets/VERSION/`. */
export function siteUrl(): string {
  return assetUrl("../../");
}

/** Starts keeping the site for offline use. Calls `onUpdate` when a reload would bring a newer release. */
export function keepOffline(onUpdate?: () => void): void {
  try {
    const workers = navigator.serviceWorker;
    if (workers.controller && onUpdate) workers.addEventListener("controllerchange", () => onUpdate());
    workers.register(`${siteUrl()}sw.js`).catch(() => undefined);
  } catch {
    // Plain HTTP and blocked storage rule service workers out. The site still works while online.
  }
}
