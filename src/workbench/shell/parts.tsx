/** Small parts that the shell and several features draw. */
import { ChevronDown, FileCode, FileImage, FileText } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { TagwrightDocument } from "../../edit/index.ts";
import { currentElements } from "../../features/completion/index.ts";
import { type Cursor, idOf } from "../../model/index.ts";
import { kindByName, useWorkbench } from "../services/index.ts";

export function FileIcon({ path }: { readonly path: string }): ReactNode {
  const kind = kindByName(path) ?? "xml";
  const Icon = kind === "image" ? FileImage : kind === "text" ? FileCode : FileText;
  return <Icon size={15} className="wb-file-icon" data-kind={kind} />;
}

/** The type of the drag data that holds the path of a project's file. */
export const PATH_TYPE = "application/x-tagwright-path";

export interface PickedAncestor {
  readonly elements: readonly Cursor[];
  readonly element: Cursor;
  readonly pick: (id: number) => void;
}

/** The current element, or one around it. The choice holds until the caret goes into another element. */
export function usePickedAncestor(doc: TagwrightDocument): PickedAncestor {
  const elements = currentElements(doc);
  const currentId = idOf(elements[0]!.node);
  const [choice, setChoice] = useState({ currentId, pickedId: currentId });
  if (choice.currentId !== currentId) setChoice({ currentId, pickedId: currentId });
  return {
    elements,
    element: elements.find(({ node }) => idOf(node) === choice.pickedId) ?? elements[0]!,
    pick: (pickedId) => setChoice({ currentId, pickedId }),
  };
}

export function AncestorPicker({ elements, element, pick }: PickedAncestor): ReactNode {
  return (
    <span className="ancestor-picker">
      <select
        aria-label="Element"
        title="The current element, or one around it"
        value={idOf(element.node)}
        onChange={(event) => pick(Number(event.target.value))}
      >
        {elements.toReversed().map(({ node, tag }) => (
          <option key={idOf(node)} value={idOf(node)}>
            {tag.name}
          </option>
        ))}
      </select>
      <ChevronDown size={14} aria-hidden />
    </span>
  );
}

/** What the features have to say about a file, after its name. */
export function FileMarks({ path }: { readonly path: string | undefined }): ReactNode {
  const { features } = useWorkbench();
  return (
    path !== undefined && features.map(({ name, fileMark: Mark }) => Mark && <Mark key={name} path={path} />)
  );
}
