import { type ReactNode, useEffect, useRef } from "react";
import { Toolbar } from "react-aria-components";
import type { TagwrightDocument } from "../../editing/index.ts";
import type { AuthorNode } from "../../model/index.ts";
import { useRevision } from "../hooks.ts";
import type { OpenDocument } from "../tab.ts";

/** From the root element down to where the caret is. Outside the root, just the document. */
function trailOf(doc: TagwrightDocument): AuthorNode[] {
  const trail: AuthorNode[] = [];
  for (let node: AuthorNode | null = doc.structure.current(); node; node = node.getParent())
    trail.unshift(node);
  return trail.length > 1 ? trail.slice(1) : trail;
}

export function Breadcrumb({ doc, view }: Pick<OpenDocument, "doc" | "view">): ReactNode {
  useRevision();
  const trail = trailOf(doc);
  const names = trail.map((node) => node.getDisplayName());
  const path = names.join("/");
  const last = useRef<HTMLButtonElement>(null);
  useEffect(() => void last.current?.scrollIntoView({ inline: "nearest", block: "nearest" }), [path]);

  const select = (node: AuthorNode): void => {
    if (node.locate()) doc.structure.select(node);
    view.focus();
  };
  return (
    <nav className="wb-breadcrumb" aria-label="Breadcrumb" data-region>
      <Toolbar aria-label="Elements around the caret">
        {trail.map((node, depth) => {
          const isLast = depth === trail.length - 1;
          return (
            <button
              key={depth}
              ref={isLast ? last : undefined}
              aria-current={isLast ? "location" : undefined}
              title={`Select this ${names[depth]}`}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => select(node)}
            >
              {names[depth]}
            </button>
          );
        })}
      </Toolbar>
    </nav>
  );
}
