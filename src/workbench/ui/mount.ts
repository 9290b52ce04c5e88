import type { ReactNode } from "react";
import { flushSync } from "react-dom";
import { createRoot, type Root } from "react-dom/client";

/** Draws at once, in a React root of its own. */
export function mount(content: ReactNode, container: Element): Root {
  const root = createRoot(container);
  flushSync(() => root.render(content));
  return root;
}
