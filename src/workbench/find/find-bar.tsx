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
import type { Query } from "../../features/find/index.ts";
import { IconButton } from "../controls/icon-button.tsx";
import { Message } from "../controls/message.tsx";
import { PlainInput, type PlainInputProps } from "../controls/plain-input.tsx";
import { notify } from "../store.ts";
import { closeBar, FIRST_FIELD_ID, listResults } from "./commands.ts";
import { replaceAll, replaceCurrent, step, useMatches } from "./matches.ts";
import { counted, setQuery, useFind } from "./store.ts";

const set = useFind.setState;

export function FindBar(): ReactNode {
  const { bar, inProject, files } = useFind();
  if (!bar) return null;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Escape" && !event.nativeEvent.isComposing) closeBar();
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
          onChange={(files) => set({ files })}
          onEnter={listResults}
        />
      )}
      {bar === "find" && <QueryError />}
    </div>
  );
}

function FindRows(): ReactNode {
  const { query, replacement, showsReplace, showsScope, inProject } = useFind();
  const goOn = async (direction: -1 | 1): Promise<void> =>
    notify(await (inProject ? listResults() : step(direction)));
  const onEnter = ({ shiftKey }: KeyboardEvent): Promise<void> => goOn(shiftKey ? -1 : 1);
  const replace = async (all: boolean): Promise<void> =>
    notify(await (inProject ? listResults() : all ? replaceAll() : replaceCurrent()));
  return (
    <>
      <span className="find-lead">
        <IconButton
          icon={showsReplace ? ChevronDown : ChevronRight}
          label={showsReplace ? "Hide replace" : "Show replace"}
          onPress={() => set({ showsReplace: !showsReplace })}
        />
      </span>
      <Field
        id={FIRST_FIELD_ID}
        label="Find"
        placeholder={inProject ? "Find in the project" : "Find"}
        value={query.text}
        onChange={(text) => setQuery({ text })}
        onEnter={onEnter}
      >
        {!inProject && <Count />}
      </Field>
      {showsReplace && (
        <>
          <Field
            label="Replace with"
            value={replacement}
            onChange={(replacement) => set({ replacement })}
            onEnter={({ ctrlKey, metaKey }) => replace(ctrlKey || metaKey)}
          />
          <span className="find-tools find-replace-tools">
            {inProject ? (
              <Button label="Preview" onPress={listResults} />
            ) : (
              <>
                <Button label="Replace" onPress={() => replace(false)} />
                <Button label="Replace all" onPress={() => replace(true)} />
              </>
            )}
          </span>
        </>
      )}
      <span className="find-tools">
        {inProject ? (
          <Button label="Search" onPress={listResults} />
        ) : (
          <>
            <IconButton icon={ArrowUp} label="Previous match" shortcut="Shift+F3" onPress={() => goOn(-1)} />
            <IconButton icon={ArrowDown} label="Next match" shortcut="F3" onPress={() => goOn(1)} />
            <IconButton icon={List} label="List all matches" onPress={listResults} />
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
          onPress={() => set({ showsScope: !showsScope })}
        />
        <CommonTools />
      </span>
      {showsScope && (
        <Field
          label="XPath scope"
          placeholder="Only in these nodes, such as //title or //@href"
          isCode
          value={query.scope ?? ""}
          onChange={(scope) => setQuery({ scope })}
          onEnter={onEnter}
        />
      )}
    </>
  );
}

function XPathRow(): ReactNode {
  const xpath = useFind((state) => state.xpath);
  return (
    <>
      <span className="find-lead find-caption" aria-hidden>
        XPath
      </span>
      <Field
        id={FIRST_FIELD_ID}
        label="XPath"
        placeholder="//section[not(title)]"
        isCode
        value={xpath}
        onChange={(xpath) => set({ xpath })}
        onEnter={listResults}
      />
      <span className="find-tools">
        <Button label="Run" onPress={listResults} />
        <CommonTools />
      </span>
    </>
  );
}

function CommonTools(): ReactNode {
  const inProject = useFind((state) => state.inProject);
  return (
    <>
      <IconButton
        icon={FolderSearch}
        label="In the whole project"
        isPressed={inProject}
        onPress={() => set({ inProject: !inProject })}
      />
      <IconButton icon={X} label="Close the bar" shortcut="Escape" onPress={closeBar} />
    </>
  );
}

function Count(): ReactNode {
  const { places, current } = useMatches();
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
  const error = useMatches((state) => state.error);
  return (
    error && (
      <p className="find-error wb-note" role="alert">
        <Message text={error} />
      </p>
    )
  );
}

function Option({ name, ...button }: { name: keyof Query; icon: LucideIcon; label: string }): ReactNode {
  const isOn = useFind(({ query }) => query[name] === true);
  return <IconButton {...button} isPressed={isOn} onPress={() => setQuery({ [name]: !isOn })} />;
}

function Button({ label, onPress }: { readonly label: string; readonly onPress: () => unknown }): ReactNode {
  return (
    <button className="wb-button" onClick={() => onPress()}>
      {label}
    </button>
  );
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
