import {
  ArrowDownToLine,
  Brackets,
  CodeXml,
  CornerDownLeft,
  type LucideIcon,
  MessageSquareCode,
  PenLine,
  SeparatorHorizontal,
  Stamp,
  Type,
} from "lucide-react";
import { type KeyboardEvent, type ReactNode, useMemo, useState } from "react";
import { Shortcut } from "../controls/icon-button.tsx";
import { FilterField } from "../panels/filter-field.tsx";
import { OptionList, useHighlight } from "../panels/option-list.tsx";
import { useSieve } from "../panels/use-sieve.ts";
import { notify } from "../store.ts";
import { type Completion, type CompletionKind, type CompletionSource, isPossible } from "./completions.ts";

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

export function CompletionList({ prompt, createSource, onClose }: CompletionListProps): ReactNode {
  const [source] = useState(createSource);
  const [filter, setFilter] = useState("");
  const candidates = useMemo(() => source(filter), [source, filter]);
  const { passed: completions, isDone } = useSieve(candidates, isPossible);
  const highlight = useHighlight(completions.length);
  const highlighted = completions[highlight.index];

  const accept = (completion: Completion): void => {
    onClose();
    void Promise.resolve(completion.apply()).then(notify);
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
