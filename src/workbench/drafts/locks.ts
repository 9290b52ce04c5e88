/**
 * A page holds the lock of each draft that it writes or offers. The browser frees it when the page ends,
 * however it ends, which tells a draft that was left behind from one that another tab is working on.
 * Outside a secure context there are no locks, and every draft counts as left behind.
 */

const nameOf = (id: string): string => `tagwright-draft-${id}`;

/** Waits for the lock, and resolves to the function that frees it. */
export function lockDraft(id: string, signal?: AbortSignal): Promise<() => void> {
  return new Promise((resolve, reject) => {
    if (!navigator.locks) return resolve(() => undefined);
    const hold = (): Promise<void> => new Promise((release) => resolve(release));
    navigator.locks.request(nameOf(id), { signal }, hold).catch(reject);
  });
}

export async function isLocked(id: string): Promise<boolean> {
  const { held = [] } = (await navigator.locks?.query()) ?? {};
  return held.some(({ name }) => name === nameOf(id));
}
