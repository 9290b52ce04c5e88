import { type ReactNode, useEffect, useId, useState } from "react";
import type { TagwrightDocument } from "../../../edit/index.ts";
import type { QuickFix } from "../../../features/fixes/index.ts";
import type { Transformed } from "../../../patch/index.ts";
import { displayUrl, type Problem, type Workbench } from "../../services/index.ts";
import {
  Dialog,
  DialogButtons,
  type MenuEntry,
  Message,
  messageOf,
  QuestionField,
  showDialog,
  useAttempt,
} from "../../ui/index.ts";
import { noteMended } from "../links/index.tsx";
import { loadResults } from "../transform/index.ts";
import { type Offer, offersFor } from "./offers.ts";

type Results = Awaited<ReturnType<typeof loadResults>>;

/** More would push the rest of the menu out of sight. The dialog has them all. */
const MOST_IN_MENU = 5;

interface Choice {
  readonly fix: QuickFix | undefined;
  readonly answers: readonly string[];
}

const choiceOf = (fix: QuickFix | undefined): Choice => ({
  fix,
  answers: fix?.questions.map(({ defaultValue }) => defaultValue ?? "") ?? [],
});

/** Neither the status bar nor the publication's list of problems is to go on naming the problem. */
async function applyFix(wb: Workbench, { title }: QuickFix, files: readonly Transformed[]): Promise<void> {
  await (await loadResults()).applyResults(wb, files);
  wb.notify(`Fixed: ${title}`);
  for (const { url } of files) noteMended(wb, url);
}

interface FixProps {
  readonly wb: Workbench;
  readonly offers: readonly Offer[];
  readonly first: QuickFix | undefined;
  readonly results: Results;
  readonly close: () => void;
}

function FixDialog({ wb, offers, first, results, close }: FixProps): ReactNode {
  const [choice, setChoice] = useState(() => choiceOf(first));
  const [shown, setShown] = useState<{ files?: readonly Transformed[]; fault?: string }>({});
  const { error, isBusy, attempt } = useAttempt();
  const group = useId();
  const { fix, answers } = choice;
  useEffect(() => {
    const current = new AbortController();
    const show = (outcome: typeof shown): unknown => current.signal.aborted || setShown(outcome);
    fix
      ?.preview(answers)
      .then((files) => results.withNewErrors(wb, files, current.signal))
      .then(
        (files) => show({ files }),
        (failure) => show({ fault: messageOf(failure) }),
      );
    return () => current.abort();
  }, [wb, results, fix, answers]);

  // Enter may come before the preview of the last key does.
  const apply = async (): Promise<void> => {
    await applyFix(wb, fix!, await fix!.preview(answers));
    close();
  };
  const fault = error ?? shown.fault;
  return (
    <Dialog
      title="Quick fix"
      size="medium"
      onSubmit={() => attempt(apply)}
      actions={<DialogButtons submit={fix && "Apply"} isDisabled={isBusy} close={close} />}
    >
      {offers.map(({ problem, fixes, fault }, index) => (
        <fieldset key={index} className="wb-answers">
          <legend>
            <Message text={problem.message} />
          </legend>
          {fault && <Message text={`Its fixes cannot be offered. ${fault}`} />}
          {fixes.map((each, index) => (
            <label key={index}>
              <input
                type="radio"
                name={group}
                checked={each === fix}
                autoFocus={each === first}
                onChange={() => setChoice(choiceOf(each))}
              />
              {each.title}
            </label>
          ))}
        </fieldset>
      ))}
      {fix?.description && <p>{fix.description}</p>}
      {fix?.questions.map((question, index) => (
        <QuestionField
          key={index}
          question={question}
          autoFocus={false}
          value={answers[index]!}
          onChange={(value) => setChoice({ fix, answers: answers.with(index, value) })}
        />
      ))}
      {fault && (
        <p role="alert" className="wb-danger">
          <Message text={fault} />
        </p>
      )}
      {shown.files?.length === 0 && <p>This changes nothing.</p>}
      {shown.files?.map((file) => (
        <section key={file.url} className="wb-fix-preview" aria-label={`Preview of ${displayUrl(file.url)}`}>
          {file.url !== wb.activeDocument?.doc.url && <b>{displayUrl(file.url)}</b>}
          <results.FileChanges file={file} />
        </section>
      ))}
    </Dialog>
  );
}

async function showOffers(
  wb: Workbench,
  offers: readonly Offer[],
  first = offers.flatMap(({ fixes }) => fixes)[0],
): Promise<void> {
  const results = await loadResults();
  await showDialog(wb, (close) => (
    <FixDialog wb={wb} offers={offers} first={first} results={results} close={close} />
  ));
}

export async function showFixes(
  wb: Workbench,
  doc: TagwrightDocument,
  problems: readonly Problem[],
): Promise<string | void> {
  const offers = await offersFor(wb, doc, problems);
  return offers.length > 0 ? showOffers(wb, offers) : "This problem has no quick fix.";
}

/** A fix that asks nothing, stays in this file and has nothing to tell is made at once. Any other is previewed first. */
export async function fixEntries(
  wb: Workbench,
  doc: TagwrightDocument,
  problems: readonly Problem[],
): Promise<MenuEntry[]> {
  const offers = await offersFor(wb, doc, problems);
  async function choose(fix: QuickFix): Promise<void> {
    const { withNewErrors } = await loadResults();
    const files = fix.questions.length === 0 ? await withNewErrors(wb, await fix.preview()) : [];
    const isPlain = files.length === 1 && files[0]!.url === doc.url && files[0]!.messages.length === 0;
    await (isPlain ? applyFix(wb, fix, files) : showOffers(wb, offers, fix));
  }
  const entries = offers
    .flatMap(({ fixes }) => fixes)
    .slice(0, MOST_IN_MENU)
    .map((fix) => ({ label: fix.title + (fix.questions.length > 0 ? "…" : ""), run: () => choose(fix) }));
  const { label, shortcuts } = wb.command("problem.fix");
  return offers.length > 0
    ? [...entries, { label, shortcut: shortcuts?.[0], run: () => showOffers(wb, offers) }]
    : [];
}
