/** A file may be read before the shell is drawn, and then waits for its place in it. */
export let markShellDrawn: () => void;

export const shellDrawn = new Promise<void>((resolve) => (markShellDrawn = resolve));
