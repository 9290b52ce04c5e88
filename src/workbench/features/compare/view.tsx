import { ChevronDown, ChevronUp, Columns2 } from "lucide-react";
import { type ReactNode, useEffect, useLayoutEffect, useState } from "react";
import { useStore } from "zustand";
import { spliced } from "../../../diff/index.ts";
import type { DocumentView } from "../../../view/index.ts";
import { defineStore, useWorkbench } from "../../services/index.ts";
import { IconButton, Message, messageOf, PushButton } from "../../ui/index.ts";
import { closePages, compare, type Compared, type Layout, showChange } from "./pages.ts";
import type { Versions } from "./versions.ts";
import "./compare.css";

const layoutStore = defineStore<Layout>(() => "inline");

/** Two versions on the styled page, with a way through their differences. Give it a new `key` for other versions. */
export function ComparisonView({ path, old, current, edit }: Versions): ReactNode {
  const wb = useWorkbench();
  const layout = useStore(layoutStore(wb));
  const [text, setText] = useState(current.text);
  const [shown, setShown] = useState<Compared & { readonly text: string }>();
  const [failure, setFailure] = useState<string>();
  const [wanted, setWanted] = useState(0);

  useEffect(() => {
    let isWanted = true;
    const versions = {
      path,
      old: { label: old.label, text: old.text },
      current: { label: current.label, text },
    };
    compare(wb, versions, layout).then(
      (compared) => (isWanted ? setShown({ ...compared, text }) : closePages(compared)),
      (error) => isWanted && setFailure(messageOf(error)),
    );
    return () => void (isWanted = false);
  }, [wb, path, old.label, old.text, current.label, text, layout]);
  useEffect(() => shown && (() => closePages(shown)), [shown]);

  const changes = shown?.tracked.changes ?? [];
  const index = Math.min(wanted, changes.length - 1);
  const change = changes[index];
  useEffect(() => {
    for (const page of shown?.pages ?? []) if (page && change) showChange(page, change.id);
  }, [shown, change]);

  const step = (by: number): void => setWanted((index + by + changes.length) % changes.length);
  function take(): void {
    const { toXml, fromXml } = shown!.reading;
    try {
      setText(edit!(fromXml(spliced(toXml(text), change!.undo))));
      setFailure(undefined);
    } catch (error) {
      setFailure(messageOf(error));
    }
  }
  const prolog =
    shown?.tracked.hasNewProlog && old.text && text
      ? " The DOCTYPE, or what stands above it, differs too."
      : "";
  const count = !shown
    ? "Comparing…"
    : change
      ? `Difference ${index + 1} of ${changes.length}.`
      : "The content is the same.";
  const isInline = shown?.pages.length !== 2;
  return (
    <div className="compare">
      <div className="compare-bar" role="toolbar" aria-label="Differences">
        <IconButton
          icon={ChevronUp}
          label="Previous difference"
          isDisabled={!change}
          onPress={() => step(-1)}
        />
        <IconButton icon={ChevronDown} label="Next difference" isDisabled={!change} onPress={() => step(1)} />
        <span role="status">{failure ? <Message text={failure} /> : count + prolog}</span>
        <span className="wb-spacer" />
        {edit && (
          <PushButton
            label={`Take this one from “${old.label}”`}
            disabled={!change || shown?.text !== text}
            onClick={take}
          />
        )}
        <IconButton
          icon={Columns2}
          label="Side by side"
          isPressed={layout === "sides"}
          onPress={() => layoutStore(wb).setState(layout === "sides" ? "inline" : "sides", true)}
        />
      </div>
      <div className="compare-pages">
        {shown?.pages.map((page, side) => (
          <section
            key={side}
            data-side={isInline ? "both" : side === 0 ? "old" : "current"}
            aria-label={isInline ? "Both versions" : [old, current][side]!.label}
          >
            <h3>
              {(isInline || side === 0) && <del>{old.label}</del>}{" "}
              {(isInline || side === 1) && <ins>{current.label}</ins>}
            </h3>
            {page ? <Page page={page} /> : <p className="wb-note">The file is not there.</p>}
          </section>
        ))}
      </div>
    </div>
  );
}

function Page({ page }: { readonly page: DocumentView }): ReactNode {
  const [holder, setHolder] = useState<HTMLElement | null>(null);
  useLayoutEffect(() => {
    holder?.replaceChildren(page.dom);
    if (holder) page.shown();
  }, [holder, page]);
  return <div className="compare-page" ref={setHolder} />;
}
