import { ChevronRight, CircleAlert, FileText, Folder, Heading, KeyRound, ListTree } from "lucide-react";
import { type ComponentProps, type ReactNode, useEffect, useState } from "react";
import { displayUrl } from "../files/project.ts";
import type { MapRow } from "./rows.ts";

const ICONS = { topic: FileText, map: ListTree, heading: Heading, group: Folder, resource: KeyRound };

interface Props extends ComponentProps<"div"> {
  readonly row: MapRow;
  readonly isOpen: boolean;
  readonly onTwist: () => void;
}

/** Shows at once what the map says. Its topic is read only now that the row is in sight. */
export function MapRowView({ row, isOpen, onTwist, style, ...props }: Props): ReactNode {
  const { entry, level, position, siblings } = row;
  const [{ title, problem }, setRead] = useState<{ title?: string; problem?: string }>({});
  useEffect(() => {
    let isWanted = true;
    void Promise.all([entry.title(), entry.problem()]).then(
      ([title, problem]) => isWanted && setRead({ title, problem }),
    );
    return () => void (isWanted = false);
  }, [entry]);
  const Icon = problem ? CircleAlert : ICONS[entry.kind];
  const hasChildren = entry.children.length > 0;
  const isKey = entry.kind === "resource" && entry.keys !== undefined;
  return (
    <div
      role="treeitem"
      aria-level={level}
      aria-posinset={position + 1}
      aria-setsize={siblings.length}
      aria-expanded={hasChildren ? isOpen : undefined}
      className="virtual-row outline-row map-row"
      data-kind="element"
      data-severity={problem && "error"}
      title={[title, problem ?? (entry.url && displayUrl(entry.url)), entry.keys && `Keys: ${entry.keys}`]
        .filter(Boolean)
        .join("\n")}
      style={{ ...style, ["--level" as string]: level }}
      {...props}
    >
      <span
        className="outline-twisty"
        aria-hidden
        onClick={(event) => {
          event.stopPropagation();
          onTwist();
        }}
      >
        {hasChildren && <ChevronRight size={14} />}
      </span>
      <Icon size={14} aria-hidden />
      <span className="outline-name">{isKey ? entry.keys : (title ?? entry.label)}</span>{" "}
      {isKey && <span className="outline-preview">{title}</span>}
    </div>
  );
}
