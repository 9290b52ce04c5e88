import { on } from "node:events";
import { repeating } from "./contest.js";
import { Editor } from "./editor.js";
import { browserAtRest } from "./lab.js";
import { withPage } from "./timed-page.js";

/** In MB, after a full collection: the heaps of the page and its workers, with their buffers and strings. */
export async function heapOf({ session }) {
  const { targetInfo: page } = await session.send("Target.getTargetInfo");
  const { targetInfos } = await session.send("Target.getTargets");
  const workers = targetInfos.filter(
    ({ type, browserContextId }) => type === "worker" && browserContextId === page.browserContextId,
  );
  let bytes = await usedBytes((method) => session.send(method));
  for (const { targetId } of workers) {
    const { sessionId } = await session.send("Target.attachToTarget", { targetId });
    bytes += await usedBytes((method) => sendToWorker(session, sessionId, method));
    await session.send("Target.detachFromTarget", { sessionId });
  }
  return bytes / 1e6;
}

async function usedBytes(send) {
  // What a weak map held goes only in the collection after its key's.
  for (let count = 0; count < 2; count++) await send("HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize } = await send("Runtime.getHeapUsage");
  return usedSize + backingStorageSize;
}

let lastMessageId = 0;

async function sendToWorker(session, sessionId, method) {
  const id = ++lastMessageId;
  const messages = on(session, "Target.receivedMessageFromTarget");
  await session.send("Target.sendMessageToTarget", { sessionId, message: JSON.stringify({ id, method }) });
  for await (const [{ message }] of messages) {
    const answer = JSON.parse(message);
    if (answer.id !== id) continue;
    if (answer.error) throw new Error(`${method} failed in a worker: ${answer.error.message}`);
    return answer.result;
  }
}

/** A contender: the heap once a document is open and validated, and `act` has run. */
export const heapWith = (document, label = document.label, act) =>
  repeating(label, () =>
    withPage(Editor, async (editor) => {
      await editor.open(document);
      await editor.validated();
      // The dictionary may still be loading, and a draft being written.
      await browserAtRest();
      await act?.(editor);
      await browserAtRest();
      return heapOf(editor);
    }),
  );
