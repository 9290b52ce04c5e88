import type { Composed } from "../../../src/framework/index.ts";

/** An element of the base topic type that no file holds. */
export const made = (name: string, children: Composed["children"]): Composed => ({
  name,
  attributes: new Map([["class", `- topic/${name} `]]),
  children,
});
