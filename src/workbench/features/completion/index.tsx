/** The list at the caret of what can be inserted there, or of the names that an element can take. */
import {
  ArrowDownToLine,
  Brackets,
  CodeXml,
  CornerDownLeft,
  type LucideIcon,
  MessageSquareCode,
  PenLine,
  SeparatorHorizontal,
  SquarePlus,
  Stamp,
  Type,
} from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useMemo, useState } from "react";
import {
  type Completion,
  type CompletionKind,
  completionsAtCaret,
  type CompletionSource,
  currentElements,
  isPossible,
  renamings,
} from "../../../features/completion/index.ts";
import {
  commandEntries,
  type DocumentProps,
  editingCommand,
  useWorkbench,
  useWorkbenchState,
  type WorkbenchFeature,
} from "../../services/index.ts";
import { CaretPopup, CommandButton, forDocument } from "../../shell/index.ts";
import { FilterField, OptionList, Shortcut, useHighlight, useSlowFilter } from "../../ui/index.ts";
import "./completion.css";

const ICONS: Record<CompletionKind, LucideIcon> = {
  line: CornerDownLeft,
  split: SeparatorHorizontal,
  value: Type,
  insert: CodeXml,
  surround: Brackets,
  further: ArrowDownToLine,
  markup: MessageSquareCode,
  rename: PenLine,
  template: Stamp,
};

interface CompletionListProps {
  readonly prompt: string;
  readonly createSource: () => CompletionSource;
  readonly onClose: () => void;
}

function CompletionList({ prompt, createSource, onClose }: CompletionListProps): ReactNode {
  const wb = useWorkbench();
  const [source] = useState(createSource);
  const [filter, setFilter] = useState("");
  const candidates = useMemo(() => source(filter), [source, filter]);
  const { passed: completions, isDone } = useSlowFilter(candidates, isPossible);
  const highlight = useHighlight(completions.length);
  const highlighted = completions[highlight.index];

  const accept = (completion: Completion): void => {
    onClose();
    void Promise.resolve(completion.apply()).then(wb.notify);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    highlight.steer(event);
    if (event.key !== "Enter" && event.key !== "Tab") return;
    event.preventDefault();
    const chosen = highlighted ?? candidates.find(isPossible);
    if (chosen) accept(chosen);
  };

  return (
    <>
      <div className="panel-bar">
        <FilterField
          {...highlight.comboboxProps}
          label={prompt}
          autoFocus
          value={filter}
          onChange={(text) => {
            setFilter(text);
            highlight.set(0);
          }}
          onKeyDown={onKeyDown}
        />
      </div>
      {isDone && completions.length === 0 && (
        <p className="panel-note" role="status">
          {filter ? `Nothing named “${filter.trim()}” fits here.` : "Nothing fits here."}
        </p>
      )}
      <OptionList
        label="Proposals"
        aria-busy={!isDone}
        items={completions}
        highlight={highlight}
        optionProps={(completion) => ({ onClick: () => accept(completion) })}
      >
        {({ kind, name, where, description }) => {
          const Icon = ICONS[kind];
          return (
            <>
              <Icon size={14} className="option-icon" aria-hidden />
              <span className="option-name">
                {name}
                {where && <span className="option-where">, {where}</span>}
              </span>
              <span className="option-description">{description}</span>
            </>
          );
        }}
      </OptionList>
      {highlighted && (
        <div className="panel-footer" aria-hidden>
          <span className="completion-description">{highlighted.description}</span>
          <Shortcut shortcut="Enter" />
        </div>
      )}
    </>
  );
}

function Popups({ doc, view }: DocumentProps): ReactNode {
  const wb = useWorkbench();
  const popup = useWorkbenchState(({ popup }) => isList(popup) && popup);
  // A list holds for the place where it was opened, and for no other.
  useEffect(() => (popup ? doc.subscribe(wb.closePopup) : undefined), [wb, doc, popup]);
  if (!popup) return null;

  const isRenaming = popup === "rename";
  const inserting = doc.hasSelection ? "Surround with an element" : "Insert an element";
  const prompt = isRenaming ? `Rename ${currentElements(doc)[0]!.tag.name} to` : inserting;
  const createSource = (): CompletionSource =>
    isRenaming
      ? renamings(doc)
      : wb.features.reduceRight(
          (source, each) => each.completions?.(wb, doc, source) ?? source,
          completionsAtCaret(doc),
        );
  return (
    <CaretPopup key={popup} label={isRenaming ? "Rename element" : "Content completion"} view={view}>
      {(close) => <CompletionList prompt={prompt} createSource={createSource} onClose={close} />}
    </CaretPopup>
  );
}

const isList = (popup: string | undefined): boolean => popup === "completion" || popup === "rename";

export const feature: WorkbenchFeature = {
  name: "Content completion",
  commands: [
    {
      ...editingCommand("completion", "Insert element", (wb) => wb.openPopup("completion"), "Mod+Space"),
      standsFor: "element.insert",
    },
    {
      ...editingCommand("rename", "Rename element", (wb) => wb.openPopup("rename"), "F2"),
      standsFor: "element.rename",
    },
  ],
  menus: {
    "page.element": (wb, { doc }) => [
      ...commandEntries(wb, "completion").map((entry) =>
        doc.hasSelection ? { ...entry, label: "Surround with element" } : entry,
      ),
      ...commandEntries(wb, "attributes", "rename"),
    ],
  },
  slots: {
    "toolbar.insert": () => <CommandButton id="completion" icon={SquarePlus} />,
    overlay: forDocument(Popups),
  },
  isInDialogue: (wb, { file }) => wb.activeTab?.file === file && isList(wb.state.popup),
};
