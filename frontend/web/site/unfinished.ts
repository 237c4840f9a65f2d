// Which addresses hold a program whose last run never ended, so that coming back does not start it again.

const KEY = "liftlab.v1.unfinished";
const REMEMBERED = 50;

/** FNV-1a, because a link can be megabytes long. */
function currentAddress(): number {
  let hash = 0x811c9dc5;
  for (const character of location.hash) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return hash;
}

function addresses(): number[] {
  try {
    return [...(JSON.parse(localStorage.getItem(KEY) ?? "[]") as number[])];
  } catch {
    return [];
  }
}

export function isUnfinished(): boolean {
  return addresses().includes(currentAddress());
}

export function markUnfinished(unfinished: boolean): void {
  const current = currentAddress();
  const others = addresses().filter((address) => address !== current);
  try {
    localStorage.setItem(KEY, JSON.stringify(unfinished ? [current, ...others].slice(0, REMEMBERED) : others));
  } catch {
    // Saving a draft reports a store that is full or blocked, and Stop still works.
  }
}
