import type { Workbench } from "../../services/index.ts";
import { Dialog, PushButton, showDialog } from "../../ui/index.ts";
import type { Versions } from "./versions.ts";
import { ComparisonView } from "./view.tsx";

export interface Comparison<Id extends string> extends Versions {
  readonly title: string;
  /** The label of each choice. */
  readonly choices?: Readonly<Record<Id, string>>;
}

export function showComparison<Id extends string>(
  wb: Workbench,
  { title, choices, ...versions }: Comparison<Id>,
): Promise<Id | undefined> {
  return showDialog<Id>(wb, (close) => {
    const actions = (
      <>
        {Object.entries<string>(choices ?? {}).map(([id, label]) => (
          <PushButton key={id} label={label} onClick={() => close(id as Id)} />
        ))}
        <span className="wb-spacer" />
        <PushButton label="Close" autoFocus onClick={() => close()} />
      </>
    );
    return (
      <Dialog title={title} size="large" actions={actions}>
        <ComparisonView {...versions} />
      </Dialog>
    );
  });
}
