/** A dialog that filters a list as the writer types, and gives back one item. */
import fuzzysort from "fuzzysort";
import { type KeyboardEvent, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { Dialog as AriaDialog } from "react-aria-components";
import { later } from "../../base/index.ts";
import { Shortcut } from "./buttons.tsx";
import { type Close, showDialog } from "./dialog.tsx";
import { FilterField } from "./fields.tsx";
import type { Host } from "./host.ts";
import { Message } from "./messages.tsx";
import { OptionList, useHighlight } from "./option-list.tsx";
import { type ItemSource, useGrowing } from "./slow-lists.ts";

export interface PickerItem {
  readonly label: string;
  /** Follows the label in grey, and is searched too. */
  readonly detail?: string;
  readonly icon?: ReactNode;
  readonly shortcut?: string;
  readonly isDisabled?: boolean;
  /** For the item that the typed text itself gives: nothing else can be meant, so it comes first and waits for no list. */
  readonly isCertain?: boolean;
}

export interface PickerOptions<Item extends PickerItem> {
  readonly title: string;
  readonly placeholder?: string;
  /** In the order to show before anything is typed. Tens of thousands are fine. */
  readonly items: ItemSource<Item>;
  /** How long an early Enter waits for a growing list, once something in it matches. By default, until it is whole. */
  readonly patienceMs?: number;
  /** An item to offer last for the typed text itself, such as a URL or a new name. */
  readonly itemForText?: (text: string) => Item | undefined;
  /** Drawn under the list, for the highlighted item. */
  readonly preview?: (item: Item) => ReactNode;
}

/** Resolves to the chosen item, or to undefined when it is cancelled. */
export function showPicker<Item extends PickerItem>(
  host: Host,
  options: PickerOptions<Item>,
): Promise<Item | undefined> {
  return showDialog<Item>(host, (close) => <Picker {...options} close={close} />);
}

interface Row<Item> {
  readonly item: Item;
  /** How the label and the detail matched. */
  readonly matches?: readonly Fuzzy[];
}
type Fuzzy = NonNullable<ReturnType<typeof fuzzysort.single>>;

/** Below this score the letters are scattered by chance. */
const WEAKEST_MATCH = 0.25;
/** Ordering them all would slow the first letters down, and nobody reads so far. */
const MOST_MATCHES = 300;
/** A match in the label counts for more than one in the detail. */
const DETAIL_WEIGHT = 0.8;

function filtered<Item extends PickerItem>(items: readonly Item[], filter: string): Row<Item>[] {
  if (!filter) return items.map((item) => ({ item }));
  // "guide/intro" names a detail and a label.
  const results = fuzzysort.go(filter.replaceAll("/", " "), items, {
    keys: ["label", "detail"],
    limit: MOST_MATCHES,
    threshold: WEAKEST_MATCH,
    scoreFn: (result) => result.score * (result[0]?.score ? 1 : DETAIL_WEIGHT),
  });
  return results.map((matches) => ({ item: matches.obj, matches }));
}

function marked(text: string, match: Fuzzy | undefined): ReactNode {
  return match?.score ? match.highlight((part, index) => <mark key={index}>{part}</mark>) : text;
}

/** Whether the text is all of an item's label, or the name of its file. No later item could then be a better match. */
function isNamedBy(text: string, { item: { label, detail = "" }, matches }: Row<PickerItem>): boolean {
  const [file, stem] = /([^/]+)\.\w+$/.exec(detail) ?? /(.+)\.\w+$/.exec(label) ?? [];
  return (
    !text || (!!matches && [label, file, stem].some((name) => name?.toLowerCase() === text.toLowerCase()))
  );
}

/** An Enter that comes sooner than this after a letter, or after an item came to the top, was not pressed for that item. */
const READING_MS = 400;

function Picker<Item extends PickerItem>(props: PickerOptions<Item> & { close: Close<Item> }): ReactNode {
  const { title, placeholder = title, items: source, patienceMs, itemForText, preview, close } = props;
  const [filter, setFilter] = useState("");
  const { items: latest, progress, failure } = useGrowing(source);
  /** A list that is still growing holds still once the writer has moved in it. */
  const [held, setHeld] = useState<readonly Item[]>();
  /** Enter came before the item that it was meant for. */
  const [isChosenEarly, setChosenEarly] = useState(false);
  const [isOverdue, setOverdue] = useState(false);
  const items = held ?? latest;
  const text = filter.trim();

  const rows = useMemo((): Row<Item>[] => {
    const item = text ? itemForText?.(text) : undefined;
    const matches = filtered(items, text);
    return !item ? matches : item.isCertain ? [{ item }, ...matches] : [...matches, { item }];
  }, [items, text, itemForText]);
  const highlight = useHighlight(rows.length);
  const current = rows[highlight.index]?.item;
  const choose = (item: Item | undefined): void => void (item && !item.isDisabled && close(item));
  const isMeant =
    !progress || (!!current && (!!held || current.isCertain || isNamedBy(text, rows[highlight.index]!)));
  useEffect(() => {
    if (isChosenEarly && (isMeant || isOverdue)) choose(current);
  });
  const shownAt = useRef(0);
  useEffect(() => void (shownAt.current = performance.now()), [text, current?.label, current?.detail]);
  const hasMatch = current !== undefined;
  useEffect(() => {
    if (isChosenEarly && hasMatch && patienceMs !== undefined)
      return later(patienceMs, () => setOverdue(true));
  }, [isChosenEarly, hasMatch, patienceMs]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    if (event.key !== "Enter")
      return void (highlight.steer(event) !== undefined && progress && setHeld(items));
    event.preventDefault();
    const wasSeen = event.timeStamp - shownAt.current > READING_MS && !!current;
    if (isMeant || wasSeen || (isChosenEarly && current)) choose(current);
    else setChosenEarly(true);
  }

  return (
    <>
      <div className="wb-picker-outside" onClick={() => close()} />
      <AriaDialog className="wb-dialog wb-picker" data-size="medium" aria-label={title}>
        <FilterField
          {...highlight.comboboxProps}
          label={title}
          placeholder={placeholder}
          value={filter}
          autoFocus
          onKeyDown={onKeyDown}
          onChange={(text) => {
            setFilter(text);
            setChosenEarly(false);
            setHeld(undefined);
            highlight.set(0);
          }}
        />
        {rows.length === 0 ? (
          <p className="wb-note" role="status">
            <Message text={failure ?? progress ?? "Nothing matches."} />
          </p>
        ) : (
          <OptionList
            label={title}
            items={rows}
            highlight={highlight}
            optionProps={({ item }) => ({ "aria-disabled": item.isDisabled, onClick: () => choose(item) })}
          >
            {({ item: { icon, label, detail = "", shortcut }, matches }) => (
              <>
                {icon}
                <span className="option-name">{marked(label, matches?.[0])}</span>
                <span className="option-description">{marked(detail, matches?.[1])}</span>
                <Shortcut shortcut={shortcut} />
              </>
            )}
          </OptionList>
        )}
        {rows.length > 0 && (progress ?? failure) && (
          <p className="wb-note" role="status">
            <Message text={failure ?? progress!} />
          </p>
        )}
        {preview && current && <div className="wb-picker-preview">{preview(current)}</div>}
      </AriaDialog>
    </>
  );
}
