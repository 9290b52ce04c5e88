/** The document with every change rejected, as a page of its own that lies over the real one. */
import { DocumentView } from "../../view/index.ts";
import { imageUrl } from "../files/project.ts";
import { messageOf, parse } from "../files/read-content.ts";
import { activeTab, notify } from "../store.ts";
import type { ReviewSession } from "./session.ts";

const READ_ONLY = "The original text cannot be edited. Show all changes to go on writing.";

async function openOriginal({ doc }: ReviewSession): Promise<DocumentView> {
  const { path, encoding } = activeTab()!;
  const bytes = doc.editor.context.codec.encode(doc.review.originalXml());
  const { doc: original, fault } = await parse(path, bytes, encoding);
  if (!original) throw new Error(`The original text cannot be shown. ${fault!.message}`);
  original.tagMode = doc.tagMode;
  original.editor.readOnlyReason = READ_ONLY;
  return new DocumentView(original, {
    imageUrl,
    onRefusal: notify,
    onCompletionRequest: () => notify(READ_ONLY),
  });
}

/** Returns a function that takes it away again. */
export function showOriginal(session: ReviewSession): () => void {
  const { dom } = session.view;
  const scroller = dom.firstElementChild!;
  let isWanted = true;
  // From now on no key may reach the real page.
  dom.classList.add("review-covered");
  (document.activeElement?.closest(".tw-content") as HTMLElement | null)?.blur();
  const view = openOriginal(session).then(
    (original) => {
      if (!isWanted) return original.destroy();
      original.review.setFilter(() => false);
      original.dom.classList.add("review-original");
      original.dom.addEventListener("contextmenu", (event) => event.stopPropagation());
      dom.append(original.dom);
      original.shown();
      original.focus();
      requestAnimationFrame(() => (original.dom.firstElementChild!.scrollTop = scroller.scrollTop));
      return original;
    },
    (error) => {
      notify(messageOf(error));
      session.show("all");
    },
  );
  return () => {
    isWanted = false;
    const hadFocus = dom.contains(document.activeElement) || document.activeElement === document.body;
    dom.classList.remove("review-covered");
    void view.then((original) => original?.destroy());
    if (hadFocus && dom.isConnected) session.view.focus();
  };
}
