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
}

/** It may tell how far it has come. */
type Find = (tell: (progress: string) => void) => Promise<Findings>;

const findingStore = defineStore<Findings & { readonly find?: Find; readonly turn?: object }>(() => ({
  summary: "",
  findings: [],
}));

/** A later search takes the place of an earlier one. */
export function showFindings(wb: Workbench, waiting: string, find: Find): Promise<void> {
  findingStore(wb).setState({ summary: waiting, findings: [], find });
  revealPanel(wb, "references");
  return findAgain(wb);
}

/** The list stays until the new one is ready. */
async function findAgain(wb: Workbench): Promise<void> {
  const [store, turn] = [findingStore(wb), {}];
  const show = (news: Partial<Findings>): void =>
    void (store.getState().turn === turn && store.setState(news));
  store.setState({ turn, isBusy: true });
  const found = await store.getState().find!((summary) => show({ summary })).catch((error) => ({
    summary: messageOf(error),
    findings: [],
  }));
  show({ ...found, isBusy: false });
}

/** For after a quick fix. If the panel lists a problem of this file, it looks again. */
export function noteMended(wb: Workbench, url: string): void {
  const { findings } = findingStore(wb).getState();
  if (findings.some((finding) => finding.severity && finding.url === url)) void findAgain(wb);
}

export function FindingsPanel(): ReactNode {
  const wb = useWorkbench();
  const { summary, findings, isBusy, find } = useStore(findingStore(wb));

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
            label={find ? "Refresh" : "Check the publication"}
            onClick={() => (find ? findAgain(wb) : wb.run("publication.check"))}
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
