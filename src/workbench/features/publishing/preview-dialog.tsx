/** Shows the published page, unsaved edits included. It needs no server. */
import { type ReactNode, useEffect, useState } from "react";
import type { ReferenceProblem } from "../../../assembly/index.ts";
import { onePage, problemsOf, readEdition } from "../../../publish/index.ts";
import {
  displayUrl,
  download,
  fileUrl,
  loaderAsEdited,
  nameOf,
  useWorkbench,
  type Workbench,
} from "../../services/index.ts";
import { Dialog, DialogButtons, messageOf, showDialog } from "../../ui/index.ts";
import { ChoiceFields, type Choices, currentOffer, type Offer } from "./choices.tsx";

interface Preview {
  readonly status: string;
  readonly page?: { readonly html: string; readonly url: string };
  readonly problems?: readonly ReferenceProblem[];
}

function outcomeOf(problems: readonly ReferenceProblem[]): string {
  const errors = problems.filter(({ severity }) => severity === "error").length;
  return errors > 0 ? `Not published: ${errors}` : "";
}

function usePreview({ path, rootMap, conditions, css, review }: Choices): Preview {
  const wb = useWorkbench();
  const [preview, setPreview] = useState<Preview>({ status: "Reading…" });
  useEffect(() => {
    let isWanted = true;
    let url = "";
    const say = (status: string): void => void (isWanted && setPreview({ status }));
    readEdition(fileUrl(path), {
      load: loaderAsEdited(wb),
      context: fileUrl(rootMap),
      conditions,
      stylesheets: css ? [fileUrl(css)] : [],
      showsReview: review,
      onProgress: (done, total) => say(`Reading ${done} of ${total}…`),
    })
      .then((edition) => {
        if (!isWanted) return;
        const html = onePage(edition);
        const problems = problemsOf(edition);
        url = URL.createObjectURL(new Blob([html], { type: "text/html" }));
        setPreview({ status: outcomeOf(problems), page: { html, url }, problems });
      })
      .catch((error) => say(messageOf(error)));
    return () => {
      isWanted = false;
      URL.revokeObjectURL(url);
    };
  }, [wb, path, rootMap, conditions, css, review]);
  return preview;
}

function PreviewDialog({ offer, close }: { offer: Offer; close: () => void }): ReactNode {
  const [choices, setChoices] = useState(offer.usual);
  const { status, page, problems = [] } = usePreview(choices);
  const name = nameOf(choices.path).replace(/(\.\w+)?$/, ".html");
  return (
    <Dialog
      title="Preview"
      size="large"
      onSubmit={() => page && download(name, new TextEncoder().encode(page.html))}
      actions={
        <>
          <span role="status">{status}</span>
          <DialogButtons submit="Download HTML" cancels={false} isDisabled={!page} close={close} />
        </>
      }
    >
      <ChoiceFields offer={offer} choices={choices} onChange={setChoices} />
      {problems.length > 0 && (
        <pre className="wb-publish-log" tabIndex={0} role="log" aria-label="What could not be published">
          {problems.map(
            ({ url, line, column, message }) => `${displayUrl(url)}:${line}:${column}: ${message}\n`,
          )}
        </pre>
      )}
      <iframe
        key={page?.url}
        className="wb-preview"
        title="The published page"
        sandbox="allow-same-origin"
        src={page?.url}
      />
    </Dialog>
  );
}

export async function showPreview(wb: Workbench): Promise<void> {
  const offer = await currentOffer(wb);
  await showDialog(wb, (close) => <PreviewDialog offer={offer} close={close} />);
}
