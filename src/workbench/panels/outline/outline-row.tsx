import { ChevronRight } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { type Cursor, toPos } from "../../../model/index.ts";
import { type Problem, problemsWithin } from "../problems.ts";
import { SeverityIcon } from "../problems-panel.tsx";
import { previewOf } from "./text.ts";
import type { Row } from "./tree.ts";

/** How many messages a row's tooltip lists. */
const MESSAGES_SHOWN = 5;

function labelOf(node: Cursor): string {
  const { kind, tag, context } = node;
  if (kind === "element") return context.labelOf?.(node) ?? tag.name;
  if (kind === "reference") return `&${tag.name};`;
  return kind === "instruction" ? `?${tag.name}` : kind;
}

interface OutlineRowProps extends ComponentProps<"div"> {
  readonly row: Row;
  /** Those of the whole document. */
  readonly problems: readonly Problem[];
  readonly onTwist: () => void;
}

/** Marked with its own problems, and with those of the nodes in it that have no row in sight. */
export function OutlineRow({ row, problems, onTwist, style, ...props }: OutlineRowProps): ReactNode {
  const { cursor, level, isExpandable, isOpen } = row;
  const own = problemsWithin(problems, cursor).filter(({ from }) => !row.hasRowFor(toPos(from)));
  const worst = own.find(({ severity }) => severity === "error") ?? own[0];
  const preview = previewOf(cursor);
  const messages = own.slice(0, MESSAGES_SHOWN).map(({ message }) => message.replaceAll("`", ""));
  return (
    <div
      role="treeitem"
      aria-level={level}
      aria-posinset={row.position}
      aria-setsize={row.siblingCount}
      aria-expanded={isExpandable ? isOpen : undefined}
      className="virtual-row outline-row"
      data-kind={cursor.kind}
      data-severity={worst?.severity}
      title={messages.join("\n") || preview}
      style={{ ...style, ["--level" as string]: level }}
      {...props}
    >
      <span
        className="outline-twisty"
        aria-hidden
        onClick={(event) => {
          if (!isExpandable) return;
          event.stopPropagation();
          onTwist();
        }}
        onDoubleClick={(event) => event.stopPropagation()}
      >
        {isExpandable && <ChevronRight size={14} />}
      </span>
      <span className="outline-name">{labelOf(cursor)}</span>{" "}
      <span className="outline-preview">{preview}</span>
      {worst && <SeverityIcon severity={worst.severity} />}
    </div>
  );
}
