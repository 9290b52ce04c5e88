/** A dialog that filters a list as the writer types, and gives back one item. */
import fuzzysort from "fuzzysort";
import { type KeyboardEvent, type ReactNode, useEffect, useMemo, useState } from "react";
import { Dialog as AriaDialog } from "react-aria-components";
import { messageOf } from "../files/read-content.ts";
import { FilterField } from "../panels/filter-field.tsx";
import { OptionList, useHighlight } from "../panels/option-list.tsx";
import { type Close, showDialog } from "./dialog.tsx";
import { Shortcut } from "./icon-button.tsx";
import { Message } from "./message.tsx";

export interface PickerItem {
  readonly label: string;
  /** Follows the label in grey, and is searched too. */
  readonly detail?: string;
  readonly icon?: ReactNode;
  readonly shortcut?: string;
  readonly isDisabled?: boolean;
}

export interface PickerOptions<Item extends PickerItem> {
  readonly title: string;
  readonly placeholder?: string;
  /** In the order to show before anything is typed. Tens of thousands are fine. */
  readonly items: readonly Item[] | Promise<readonly Item[]>;
  /** An item to offer last for the typed text itself, such as a URL or a new name. */
  readonly itemForText?: (text: string) => Item | undefined;
  /** Drawn under the list, for the highlighted item. */
  readonly preview?: (item: Item) => ReactNode;
}

/** Resolves to the chosen item, or to undefined when it is cancelled. */
export function showPicker<Item extends PickerItem>(options: PickerOptions<Item>): Promise<Item | undefined> {
  return showDialog<Item>((close) => <Picker {...options} close={close} />);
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

function Picker<Item extends PickerItem>(props: PickerOptions<Item> & { close: Close<Item> }): ReactNode {
  const { title, placeholder = title, items: source, itemForText, preview, close } = props;
  const [filter, setFilter] = useState("");
  const [items, setItems] = useState(source instanceof Promise ? undefined : source);
  const [failure, setFailure] = useState<string>();
  /** Enter came before the items did. */
  const [isChosenEarly, setChosenEarly] = useState(false);
  useEffect(() => {
    Promise.resolve(source).then(setItems, (error) => setFailure(messageOf(error)));
  }, [source]);

  const rows = useMemo((): Row<Item>[] => {
    const text = filter.trim();
    const own = text ? itemForText?.(text) : undefined;
    return [...filtered(items ?? [], text), ...(own ? [{ item: own }] : [])];
  }, [items, filter, itemForText]);
  const highlight = useHighlight(rows.length);
  const current = rows[highlight.index]?.item;
  const choose = (item: Item | undefined): void => void (item && !item.isDisabled && close(item));
  useEffect(() => {
    if (isChosenEarly && items) choose(current);
  });

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    if (event.key !== "Enter") return void highlight.steer(event);
    event.preventDefault();
    if (items || failure) choose(current);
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
            highlight.set(0);
          }}
        />
        {rows.length === 0 ? (
          <p className="wb-note" role="status">
            <Message text={failure ?? (items ? "Nothing matches." : "Looking…")} />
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
        {preview && current && <div className="wb-picker-preview">{preview(current)}</div>}
      </AriaDialog>
    </>
  );
}
