// Small settings. They are not worth a warning where storage is blocked or full.

export function recall(key: string): string | null {
  try {
    return localStorage.getItem(`liftlab.${key}`);
  } catch {
    return null;
  }
}

export function remember(key: string, value: string): void {
  try {
    localStorage.setItem(`liftlab.${key}`, value);
  } catch {
    // The setting lasts until the page is closed.
  }
}

const { dataset } = document.documentElement;

export function restoreTheme(): void {
  const theme = recall("theme");
  if (theme) dataset.theme ??= theme;
}

export function toggleTheme(): void {
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
  remember("theme", dataset.theme);
}
