/** Leads through the conflicts that a merge has marked in a document, and decides them. */
import { ChevronDown, ChevronUp } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import {
  canTakeBoth,
  type Choice,
  type Conflict,
  decideConflict,
  findConflicts,
  isPlain,
} from "../../../diff/index.ts";
import { authorClass } from "../../../view/index.ts";
import { expandCharacters } from "../../../xml/index.ts";
import {
  type OpenDocument,
  sharingOf,
  type Tab,
  textOf,
  useRevision,
  useWorkbench,
} from "../../services/index.ts";
import { Banner, BannerButton } from "../../shell/index.ts";
import { askText, IconButton } from "../../ui/index.ts";
import { loadVersions } from "../compare/index.tsx";
import "./conflicts.css";

/** The words of one side. Where it has none, its tags speak for it. */
function wordsOf({ parts }: Conflict, side: "ours" | "theirs"): string {
  if (parts[0]!.attribute !== undefined) return parts[0]![side] ?? "";
  const xml = parts
    .map((part) => part[side])
    .join(" ")
    .replace(/<\?oxy_[^]*?\?>/g, "");
  return expandCharacters(xml.replace(/<[^>]*>/g, " ").trim() || xml)
    .replace(/\s+/g, " ")
    .trim();
}

export function ConflictBar({
  tab: { file },
  open,
}: {
  readonly tab: Tab;
  readonly open: OpenDocument;
}): ReactNode {
  const wb = useWorkbench();
  const { doc, view } = open;
  useRevision();
  const { version, selection } = doc;
  // The pieces of an unchanged version are remembered, so this writes little.
  const conflicts = useMemo(() => version && findConflicts(textOf(open)), [open, version]);
  const [wanted, setWanted] = useState(0);
  const atCaret = new Set(doc.review.marksIn(selection.head).map(({ group }) => group));
  const last = Math.min(wanted, conflicts.length - 1);
  const index = atCaret.has(conflicts[last]?.id)
    ? last
    : ([conflicts.findIndex(({ id }) => atCaret.has(id)), last].find((each) => each >= 0) ?? 0);
  const conflict = conflicts[index];

  function goTo(target: Conflict | undefined): void {
    const mark = doc.review.list().find(({ group }) => group === target?.id);
    if (!target || !mark) return;
    view.withoutFocus(() => doc.select(mark.start));
    view.revealCaret();
  }
  // eslint-disable-next-line react-hooks/exhaustive-deps -- The writer is led to the first conflict once.
  useEffect(() => goTo(conflict), [open]);
  if (!conflict) return null;

  const step = (by: number): void => {
    const next = (index + by + conflicts.length) % conflicts.length;
    setWanted(next);
    goTo(conflicts[next]);
  };
  async function decide(choice: Choice, leadsOn = true): Promise<void> {
    const { putText } = await loadVersions();
    await putText(wb, file, decideConflict(textOf(open), conflict!.id, choice));
    const rest = conflicts.filter((each) => each !== conflict);
    setWanted(index % Math.max(rest.length, 1));
    if (rest.length === 0)
      wb.notify(`All conflicts in this file are decided.${sharingOf(doc) ? "" : " Save it to keep that."}`);
    else if (leadsOn && wb.tabOf(file)?.content === open) goTo(rest[index % rest.length]);
  }
  async function keepBoth(): Promise<void> {
    const text = textOf(open);
    const { check } = await (await loadVersions()).readingFor(wb, file.path, [text]);
    const [ours, both] = await Promise.all(
      (["ours", "both"] as const).map(async (choice) =>
        ((await check?.(decideConflict(text, conflict!.id, choice))) ?? []).filter(
          ({ severity }) => severity === "error",
        ),
      ),
    );
    if (both!.length <= ours!.length) return decide("both");
    const cause = both!.find(({ message }) => !ours!.some((each) => each.message === message)) ?? both![0]!;
    wb.notify(
      `Both cannot stand there. ${cause.message} Choose one side, or use Edit… to put them together.`,
    );
  }
  async function edit(): Promise<void> {
    if (!isPlain(conflict!)) {
      goTo(conflict);
      return decide(canTakeBoth(conflict!) ? "both" : wordsOf(conflict!, "ours") ? "ours" : "theirs", false);
    }
    const hint = (["ours", "theirs"] as const)
      .map((side) => `${conflict!.names[side]}: ${wordsOf(conflict!, side) || "nothing"}`)
      .join(" · ");
    const value = wordsOf(conflict!, "ours") || wordsOf(conflict!, "theirs");
    const words = await askText(wb, {
      title: "Decide the conflict",
      label: "It should say",
      submit: "Use this",
      value,
      hint,
    });
    if (words !== undefined) await decide({ words });
  }

  const { names, parts } = conflict;
  const actions = (
    <>
      <BannerButton label="Keep ours" run={() => decide("ours")} />
      <BannerButton label="Take theirs" run={() => decide("theirs")} />
      {canTakeBoth(conflict) && <BannerButton label="Keep both" run={keepBoth} />}
      {!parts[0]!.isInProlog && <BannerButton label="Edit…" run={edit} />}
      <IconButton icon={ChevronUp} label="Previous conflict" onPress={() => step(-1)} />
      <IconButton icon={ChevronDown} label="Next conflict" onPress={() => step(1)} />
    </>
  );
  const { attribute, isInProlog } = parts[0]!;
  return (
    <Banner tone="notice" label="Conflicts" actions={actions}>
      <strong>
        Conflict {index + 1} of {conflicts.length}
        {attribute
          ? `, in the attribute ${attribute}`
          : isInProlog
            ? ", in the DOCTYPE"
            : parts.length > 1
              ? `, in ${parts.length} places`
              : ""}
      </strong>
      <dl className="conflict-sides">
        {(["ours", "theirs"] as const).map((side) => (
          <div key={side} className={authorClass(names[side])}>
            <dt>
              {side === "ours" ? "Ours" : "Theirs"}
              {names[side] !== side && ` (${names[side]})`}
            </dt>
            <dd>{wordsOf(conflict, side).slice(0, 300) || <i>nothing</i>}</dd>
          </div>
        ))}
      </dl>
    </Banner>
  );
}
