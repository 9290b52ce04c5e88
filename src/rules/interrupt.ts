/** Thrown to have the thread back. What was being evaluated starts again after a pause. */
export class Interrupted extends Error {}

interface Scheduling {
  readonly scheduling?: { isInputPending(): boolean };
}

/** A check pauses between nodes, but one expression may be long. In a browser that can tell, it ends when a key waits. */
export function giveWayToInput(): void {
  if ((globalThis.navigator as Scheduling | undefined)?.scheduling?.isInputPending()) throw new Interrupted();
}
