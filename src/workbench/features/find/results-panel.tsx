import { CircleAlert, Square, SquareCheck, SquareMinus } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useMemo } from "react";
import { useStore } from "zustand";
import { endOf, OBJECT, Pattern } from "../../../features/find/index.ts";
import { folderOf, nameOf, useWorkbench, type Workbench } from "../../services/index.ts";
import { counted, formatShortcut, Message, OptionList, PushButton, useHighlight } from "../../ui/index.ts";
import { replaceInFiles } from "./replace-in-files.ts";
import { type FileResult, goToFinding, type Results, resultStore } from "./results.ts";
import { type Finding, findStore, searchKey } from "./search.ts";

/** A finding or, with the index -1, the heading of its file. */
interface Row {
  readonly file: FileResult;
  readonly index: number;
}

export function ResultsPanel(): ReactNode {
  const wb = useWorkbench();
  const results = useStore(resultStore(wb));
  const { search, files, report, progress } = results;
  const replacement = useStore(findStore(wb), ({ bar, showsReplace, replacement }) =>
    bar === "find" && showsReplace ? replacement : undefined,
  );
  // A replacement is meant for what the bar says now, and not for the matches of an earlier search.
  const isOutdated = useStore(findStore(wb), searchKey) !== search?.key;
  const template = isOutdated ? undefined : replacement;
  const needsPreview = isOutdated && search?.query !== undefined && replacement !== undefined;
  if (!search && !report && !progress) {
    return (
      <p className="panel-note">
        Find in the project ({formatShortcut("Mod+Shift+F")}) and XPath list their results here.
      </p>
    );
  }
  return (
    <div className="panel-view find-results">
      <Summary {...results} template={template} />
      {needsPreview && (
        <p className="panel-note">The search has changed. Press Enter in the bar to preview it.</p>
      )}
      {files.length > 0 && <Rows {...results} template={template} />}
    </div>
  );
}

/** `template` is set while a replacement is previewed. */
type Props = Results & { readonly template: string | undefined };

function Summary({
  search,
  files,
  excluded,
  progress,
  report,
  isError,
  isPartial,
  undo,
  template,
}: Props): ReactNode {
  const wb = useWorkbench();
  const count = files.reduce((sum, { findings }) => sum + findings.length, 0);
  const fileCount = files.filter(({ findings }) => findings.length > 0).length;
  const found =
    count === 0 ? "Nothing found" : `${counted(count, "result")} in ${counted(fileCount, "file")}`;
  const text =
    report ??
    (search ? `${found} for ${search.subject}${isPartial ? ", before the search was cancelled" : ""}` : "");
  return (
    <div className="find-summary" data-error={isError || undefined}>
      <span role="status" aria-busy={progress !== undefined}>
        <Message text={text} />
      </span>
      {progress && (
        <>
          <span>{`${progress.label} ${progress.done + 1} of ${progress.total}`}</span>
          <progress aria-label={progress.label} value={progress.done} max={progress.total} />
          <PushButton label="Cancel" onClick={progress.cancel} />
        </>
      )}
      {!progress && template !== undefined && count > excluded.size && (
        <button className="wb-button wb-primary" onClick={() => replaceInFiles(wb, template)}>
          Replace {counted(count - excluded.size, "match", "matches")}
        </button>
      )}
      {undo && <PushButton label="Undo the replacement" onClick={undo} />}
    </div>
  );
}

const findingsOf = ({ file, index }: Row): readonly Finding[] =>
  index < 0 ? file.findings : [file.findings[index]!];

function toggle(wb: Workbench, row: Row): void {
  const excluded = new Set(resultStore(wb).getState().excluded);
  const wasExcluded = findingsOf(row).every((finding) => excluded.has(finding));
  for (const finding of findingsOf(row)) excluded[wasExcluded ? "delete" : "add"](finding);
  resultStore(wb).setState({ excluded });
}

function Rows({ search, files, excluded, template }: Props): ReactNode {
  const wb = useWorkbench();
  const rows = useMemo(
    () => files.flatMap((file): Row[] => [-1, ...file.findings.keys()].map((index) => ({ file, index }))),
    [files],
  );
  const highlight = useHighlight(rows.length, -1);
  const pattern = useMemo(() => search?.query && new Pattern(search.query.text, search.query), [search]);
  const goTo = ({ file, index }: Row, focus: boolean): void =>
    void goToFinding(wb, file, Math.max(index, 0), { focus });
  const onKeyDown = (event: KeyboardEvent): void => {
    const reached = rows[highlight.steer(event) ?? -1];
    if (reached) return goTo(reached, false);
    const row = rows[Math.max(highlight.index, 0)]!;
    if (event.key === "Enter") goTo(row, true);
    else if (event.key === " " && template !== undefined) toggle(wb, row);
    else return;
    event.preventDefault();
  };
  const tickOf = (row: Row): boolean | "mixed" | undefined => {
    const left = findingsOf(row).filter((finding) => excluded.has(finding)).length;
    if (template === undefined || row.file.failure) return undefined;
    return left === 0 || (left < findingsOf(row).length && "mixed");
  };
  return (
    <OptionList
      label="Results"
      items={rows}
      highlight={highlight}
      tabIndex={0}

      onKeyDown={onKeyDown}
      optionProps={(row) => ({
        "aria-checked": tickOf(row),
        "data-heading": row.index < 0 || undefined,
        onClick: ({ target }) =>
          (target as Element).closest(".find-tick") ? toggle(wb, row) : goTo(row, true),
      })}
    >
      {(row) => {
        const [tick, finding] = [tickOf(row), row.file.findings[row.index]];
        const Tick = tick === "mixed" ? SquareMinus : tick ? SquareCheck : Square;
        const replacement = tick && finding ? pattern!.expand(template!, finding.found!) : undefined;
        return (
          <>
            {tick !== undefined && <Tick size={15} className="find-tick" aria-hidden />}
            {finding ? <FindingRow {...finding} replacement={replacement} /> : <FileRow {...row.file} />}
          </>
        );
      }}
    </OptionList>
  );
}

function FileRow({ path, findings, failure }: FileResult): ReactNode {
  return (
    <>
      {failure && <CircleAlert size={14} className="severity" data-severity="warning" aria-hidden />}
      <span className="option-name">{nameOf(path)}</span>
      <span className="option-description" title={failure}>
        {failure ? <Message text={failure} /> : folderOf(path)}
      </span>
      {!failure && <span className="option-aside">{findings.length}</span>}
    </>
  );
}

const [LEAD_LENGTH, TAIL_LENGTH] = [32, 200];

const readable = (text: string): string => text.replaceAll(OBJECT, " ");

function FindingRow({
  found,
  markup,
  text,
  place,
  replacement,
}: Finding & { replacement?: string }): ReactNode {
  return (
    <>
      <span className="find-excerpt">
        {markup && <span className="find-markup">{markup} </span>}
        {text}
        {found && <Excerpt found={found} replacement={replacement} />}
      </span>
      <span className="option-aside">{place}</span>
    </>
  );
}

function Excerpt({ found, replacement }: { found: RegExpExecArray; replacement?: string }): ReactNode {
  const { input, index } = found;
  const lead = input.slice(Math.max(index - LEAD_LENGTH, 0), index);
  const Match = replacement === undefined ? "mark" : "del";
  return (
    <>
      {readable(index > LEAD_LENGTH ? lead.replace(/^\S*\s|^/, "…") : lead)}
      <Match>{readable(found[0])}</Match>
      {replacement && <ins>{readable(replacement)}</ins>}
      {readable(input.slice(endOf(found), endOf(found) + TAIL_LENGTH))}
    </>
  );
}
