/** Shows the published page, unsaved edits included. It needs no server. */
import { type ReactNode, useEffect, useState } from "react";
import { onePage, problemsOf, readManuscript } from "../../publish/index.ts";
import { resolveUrl } from "../../references/index.ts";
import type { LoadResource } from "../../xml/index.ts";
import { Dialog, DialogButtons, showDialog } from "../controls/index.ts";
import { download } from "../files/download.ts";
import { nameOf } from "../files/file-kind.ts";
import { fileUrl, loadResource, pathOfUrl } from "../files/index.ts";
import { messageOf } from "../files/read-content.ts";
import { tabAt } from "../store.ts";
import { editableOf } from "../tab.ts";
import { ChoiceFields, type Choices, currentOffer, type Offer } from "./choices.tsx";

const loadAsEdited: LoadResource = async (request) => {
  const path = pathOfUrl(resolveUrl(request.href, request.base) ?? "");
  const editable = editableOf(tabAt(path));
  return editable?.isUnsaved
    ? { url: fileUrl(path!), bytes: editable.snapshot().bytes }
    : loadResource(request);
};

interface Preview {
  readonly status: string;
  readonly page?: { readonly html: string; readonly url: string };
}

function usePreview({ path, rootMap, conditions, css, review }: Choices): Preview {
  const [preview, setPreview] = useState<Preview>({ status: "Reading…" });
  useEffect(() => {
    let isWanted = true;
    let url = "";
    const say = (status: string): void => void (isWanted && setPreview({ status }));
    readManuscript(fileUrl(path), {
      load: loadAsEdited,
      context: fileUrl(rootMap),
      conditions,
      stylesheets: css ? [fileUrl(css)] : [],
      showsReview: review,
      onProgress: (done, total) => say(`Reading ${done} of ${total}…`),
    })
      .then((manuscript) => {
        if (!isWanted) return;
        const html = onePage(manuscript);
        const broken = problemsOf(manuscript).length;
        url = URL.createObjectURL(new Blob([html], { type: "text/html" }));
        setPreview({ status: broken > 0 ? `Broken references: ${broken}` : "", page: { html, url } });
      })
      .catch((error) => say(messageOf(error)));
    return () => {
      isWanted = false;
      URL.revokeObjectURL(url);
    };
  }, [path, rootMap, conditions, css, review]);
  return preview;
}

function PreviewDialog({ offer, close }: { offer: Offer; close: () => void }): ReactNode {
  const [choices, setChoices] = useState(offer.usual);
  const { status, page } = usePreview(choices);
  const name = nameOf(choices.path).replace(/(\.\w+)?$/, ".html");
  return (
    <Dialog
      title="Preview"
      size="large"
      onSubmit={() => page && download(name, new TextEncoder().encode(page.html))}
      actions={
        <>
          <span role="status">{status}</span>
          <DialogButtons submit="Download HTML" isDisabled={!page} close={close} />
        </>
      }
    >
      <ChoiceFields offer={offer} choices={choices} onChange={setChoices} />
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

export async function showPreview(): Promise<void> {
  const offer = await currentOffer();
  await showDialog((close) => <PreviewDialog offer={offer} close={close} />);
}
