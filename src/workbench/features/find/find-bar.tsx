/** The bar above the page, for finding, replacing and XPath. */
import {
  ArrowDown,
  ArrowUp,
  AtSign,
  CaseSensitive,
  ChevronDown,
  ChevronRight,
  FolderSearch,
  Funnel,
  List,
  type LucideIcon,
  Regex,
  WholeWord,
  X,
} from "lucide-react";
import type { KeyboardEvent, ReactNode } from "react";
import { flushSync } from "react-dom";
import { useStore } from "zustand";
import { escapeRegExp } from "../../../base/index.ts";
import type { Query } from "../../../features/find/index.ts";
import { searchableOf, useWorkbench, type Workbench } from "../../services/index.ts";
import {
  counted,
  IconButton,
  Message,
  PlainInput,
  type PlainInputProps,
  PushButton,
} from "../../ui/index.ts";
import { matchesOf } from "./matches.ts";
import { searchActiveFile, searchProject } from "./results.ts";
import {
  activeQuery,
  type FindState,
  findStore,
  searchKey,
  setQuery,
  textSearch,
  xpathSearch,
} from "./search.ts";

export function FindBar(): ReactNode {
  const wb = useWorkbench();
  const { bar, inProject, files } = useStore(findStore(wb));
  if (!bar) return null;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Escape" && !event.nativeEvent.isComposing) closeBar(wb);
  };
  // A tooltip would take Escape for itself.
  return (
    <div
      className="find-bar"
      role="search"
      aria-label={bar === "find" ? "Find and replace" : "XPath bar"}
      data-region
      onKeyDownCapture={onKeyDown}
    >
      {bar === "find" ? <FindRows /> : <XPathRow />}
      {inProject && (
        <Field
          label="Files"
          placeholder="All files, or a list such as *.dita, guide/, !drafts/"
          value={files}
          onChange={(files) => findStore(wb).setState({ files })}
          onEnter={() => listResults(wb)}
        />
      )}
      {bar === "find" && <QueryError />}
    </div>
  );
}

function FindRows(): ReactNode {
  const wb = useWorkbench();
  const { query, replacement, showsReplace, showsScope, inProject } = useStore(findStore(wb));
  const goOn = async (direction: -1 | 1): Promise<void> =>
    wb.notify(await (inProject ? listResults(wb) : matchesOf(wb).step(direction)));
  const onEnter = ({ shiftKey }: KeyboardEvent): Promise<void> => goOn(shiftKey ? -1 : 1);
  const replace = async (all: boolean): Promise<void> =>
    wb.notify(
      await (inProject ? listResults(wb) : all ? matchesOf(wb).replaceAll() : matchesOf(wb).replaceCurrent()),
    );
  return (
    <>
      <span className="find-lead">
        <IconButton
          icon={showsReplace ? ChevronDown : ChevronRight}
          label={showsReplace ? "Hide replace" : "Show replace"}
          onPress={() => findStore(wb).setState({ showsReplace: !showsReplace })}
        />
      </span>
      <Field
        label="Find"
        placeholder={inProject ? "Find in the project" : "Find"}
        value={query.text}
        onChange={(text) => setQuery(wb, { text })}
        onEnter={onEnter}
      >
        {!inProject && <Count />}
      </Field>
      {showsReplace && (
        <>
          <Field
            label="Replace with"
            value={replacement}
            onChange={(replacement) => findStore(wb).setState({ replacement })}
            onEnter={({ ctrlKey, metaKey }) => replace(ctrlKey || metaKey)}
          />
          <span className="find-tools find-replace-tools">
            {inProject ? (
              <PushButton label="Preview" onClick={() => listResults(wb)} />
            ) : (
              <>
                <PushButton label="Replace" onClick={() => replace(false)} />
                <PushButton label="Replace all" onClick={() => replace(true)} />
              </>
            )}
          </span>
        </>
      )}
      <span className="find-tools">
        {inProject ? (
          <PushButton label="Search" onClick={() => listResults(wb)} />
        ) : (
          <>
            <IconButton icon={ArrowUp} label="Previous match" shortcut="Shift+F3" onPress={() => goOn(-1)} />
            <IconButton icon={ArrowDown} label="Next match" shortcut="F3" onPress={() => goOn(1)} />
            <IconButton icon={List} label="List all matches" onPress={() => listResults(wb)} />
          </>
        )}
        <Option name="matchCase" icon={CaseSensitive} label="Match case" />
        <Option name="wholeWord" icon={WholeWord} label="Whole words" />
        <Option name="regex" icon={Regex} label="Regular expression" />
        <Option name="inAttributes" icon={AtSign} label="Search attribute values too" />
        <IconButton
          icon={Funnel}
          label="Limit by XPath"
          isPressed={showsScope}
          onPress={() => findStore(wb).setState({ showsScope: !showsScope })}
        />
        <CommonTools />
      </span>
      {showsScope && (
        <Field
          label="XPath scope"
          placeholder="Only in these nodes, such as //title or //@href"
          isCode
          value={query.scope ?? ""}
          onChange={(scope) => setQuery(wb, { scope })}
          onEnter={onEnter}
        />
      )}
    </>
  );
}

function XPathRow(): ReactNode {
  const wb = useWorkbench();
  const xpath = useStore(findStore(wb), (state) => state.xpath);
  return (
    <>
      <span className="find-lead find-caption" aria-hidden>
        XPath
      </span>
      <Field
        label="XPath"
        placeholder="//section[not(title)]"
        isCode
        value={xpath}
        onChange={(xpath) => findStore(wb).setState({ xpath })}
        onEnter={() => listResults(wb)}
      />
      <span className="find-tools">
        <PushButton label="Run" onClick={() => listResults(wb)} />
        <CommonTools />
      </span>
    </>
  );
}

function CommonTools(): ReactNode {
  const wb = useWorkbench();
  const inProject = useStore(findStore(wb), (state) => state.inProject);
  return (
    <>
      <IconButton
        icon={FolderSearch}
        label="In the whole project"
        isPressed={inProject}
        onPress={() => findStore(wb).setState({ inProject: !inProject })}
      />
      <IconButton icon={X} label="Close the bar" shortcut="Escape" onPress={() => closeBar(wb)} />
    </>
  );
}

function Count(): ReactNode {
  const wb = useWorkbench();
  const { places, current } = useStore(matchesOf(wb).store);
  const describe = ({ length }: readonly unknown[]): string => {
    if (current < 0) return length === 0 ? "No matches" : counted(length, "match", "matches");
    const attribute = places![current]?.attribute;
    return `${(current + 1).toLocaleString("en")} of ${length.toLocaleString("en")}${attribute ? `, in @${attribute}` : ""}`;
  };
  return (
    <span className="find-count" role="status" data-none={places?.length === 0 || undefined}>
      {places && describe(places)}
    </span>
  );
}

function QueryError(): ReactNode {
  const wb = useWorkbench();
  const error = useStore(matchesOf(wb).store, (state) => state.error);
  return (
    error && (
      <p className="find-error wb-note" role="alert">
        <Message text={error} />
      </p>
    )
  );
}

function Option({ name, ...button }: { name: keyof Query; icon: LucideIcon; label: string }): ReactNode {
  const wb = useWorkbench();
  const isOn = useStore(findStore(wb), ({ query }) => query[name] === true);
  return <IconButton {...button} isPressed={isOn} onPress={() => setQuery(wb, { [name]: !isOn })} />;
}

interface FieldProps extends PlainInputProps {
  readonly isCode?: boolean;
  readonly onEnter: (event: KeyboardEvent) => unknown;
}

function Field({ isCode, onEnter, children, ...input }: FieldProps): ReactNode {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || event.nativeEvent.isComposing) return;
    event.preventDefault();
    onEnter(event);
  };
  return (
    <label className="filter-field" data-code={isCode || undefined}>
      <PlainInput onKeyDown={onKeyDown} {...input} />
      {children}
    </label>
  );
}

/** A longer selection is not something that the writer means to look for. */
const LONGEST_SEED = 200;

export function openBar(wb: Workbench, state: Partial<FindState>): void {
  flushSync(() => findStore(wb).setState(state));
  const field = wb.dom.querySelector<HTMLInputElement>(".find-bar input")!;
  field.focus();
  field.select();
}

/** The selected text becomes the query, unless it is one of the query's own matches. */
export function openFindBar(wb: Workbench, state: Partial<FindState>): void {
  const target = searchableOf(wb.activeTab);
  const { query } = findStore(wb).getState();
  const { from = 0, to = 0 } = target?.selection ?? {};
  const seed =
    target && to - from <= LONGEST_SEED && matchesOf(wb).store.getState().current < 0
      ? target.textIn({ from, to })
      : "";
  const text = query.regex ? escapeRegExp(seed) : seed;
  const isSeeded = seed.trim() && !seed.includes("\n") && !document.activeElement?.closest(".find-bar");
  openBar(wb, { bar: "find", ...state, query: isSeeded ? { ...query, text } : query });
}

function closeBar(wb: Workbench): void {
  flushSync(() => findStore(wb).setState({ bar: undefined }));
  wb.focusEditor();
}

/** Lists every result of the bar that is open. */
function listResults(wb: Workbench): Promise<void> | undefined {
  const { bar, xpath, inProject, files } = findStore(wb).getState();
  const query = activeQuery(findStore(wb).getState());
  if (!(bar === "xpath" ? xpath.trim() : query.text)) return undefined;
  const search =
    bar === "xpath" ? xpathSearch(xpath, !inProject) : textSearch(query, searchKey(findStore(wb).getState()));
  return inProject ? searchProject(wb, search, files) : searchActiveFile(wb, search);
}
