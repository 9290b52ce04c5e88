/** What the References panel lists: a publication's problems, or the uses of a name. */
import type { ReactNode } from "react";
import { useStore } from "zustand";
import type { Place, Problem } from "../../../xml/index.ts";
import {
  defineStore,
  displayUrl,
  goTo,
  revealPanel,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import { Message, messageOf, PushButton, ResultList } from "../../ui/index.ts";

export interface Finding extends Place {
  readonly message: string;
  readonly severity?: Problem["severity"];
}

export interface Findings {
  readonly summary: string;
  readonly findings: readonly Finding[];
  readonly isBusy?: boolean;
  /** Asks the same question again. */
  readonly again?: () => Promise<void>;
}

const findingStore = defineStore<Findings & { readonly find?: unknown }>(() => ({
  summary: "",
  findings: [],
}));

/** `find` may tell how far it has come. A later search takes the place of an earlier one. */
export async function showFindings(
  wb: Workbench,
  waiting: string,
  find: (tell: (progress: string) => void) => Promise<Findings>,
): Promise<void> {
  const store = findingStore(wb);
  store.setState({ find });
  const show = (findings: Findings): void =>
    void (store.getState().find === find && store.setState({ ...findings, find }, true));
  const tell = (summary: string): void => show({ summary, findings: [], isBusy: true });
  tell(waiting);
  revealPanel(wb, "references");
  const found = await find(tell).catch((error) => ({ summary: messageOf(error), findings: [] }));
  show({ ...found, again: () => showFindings(wb, waiting, (tell) => find(tell)) });
}

export function FindingsPanel(): ReactNode {
  const wb = useWorkbench();
  const { summary, findings, isBusy, again } = useStore(findingStore(wb));

  return (
    <div className="panel-view">
      <div className="findings-summary">
        <span role="status" aria-busy={isBusy}>
          <Message
            text={
              summary ||
              "Broken references of the whole publication, and the uses of a file, id or key, are listed here."
            }
          />
        </span>
        {!isBusy && (
          <PushButton
            label={again ? "Refresh" : "Check the publication"}
            onClick={again ?? (() => wb.run("publication.check"))}
          />
        )}
      </div>
      {findings.length > 0 && (
        <ResultList
          label="References"
          items={findings}
          goTo={(finding, isChosen) => isChosen && wb.attempt(() => goTo(wb, finding))}
          placeOf={({ url, line }) => `${displayUrl(url)}:${line}`}
        />
      )}
    </div>
  );
}
