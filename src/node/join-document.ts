/** A program as one of the people on a team's server. */
import { later } from "../base/index.ts";
import type { TagwrightDocument } from "../edit/index.ts";
import { parseDocument } from "../framework/index.ts";
import type { Refusal } from "../sync/index.ts";
import { type LoadResource, ResourceError } from "../xml/index.ts";
import { SetupError } from "./errors.ts";

/** A document that others edit too. Their edits arrive whenever the program waits. */
export interface SharedDocument extends TagwrightDocument {
  /** Own edits that were taken back after they were made, each with its reason and its text. */
  readonly refusals: readonly Refusal[];
  /**
   * Resolves when own edits are confirmed or refused, and all that the server had is here. While the server is
   * away it waits. Rejects if access has ended, or the file has gone.
   */
  synced(): Promise<void>;
}

const LONGEST_JOIN_MS = 60_000;
/** A document that is closed has so long to have its last edits confirmed. */
const LONGEST_FAREWELL_MS = 5000;

/**
 * Opens a file of a team's project, under the name and the role of an invitation. `path` runs from the project's
 * root. Rejects with a `SetupError` if the server cannot be reached or refuses, and an `XmlError` if the file is
 * ill-formed. The process keeps running until the document is closed.
 */
export async function joinDocument(inviteUrl: string | URL, path: string): Promise<SharedDocument> {
  const invite = URL.canParse(String(inviteUrl)) ? new URL(inviteUrl) : undefined;
  const token = invite?.searchParams.get("token");
  if (!invite || !token) throw new SetupError("An invitation is a link like http://HOST/?token=TOKEN.");
  const headers = { Authorization: `Bearer ${token}` };
  const root = new URL(".", invite);
  const plainPath = path.replace(/^(\.?\/)+/, "");
  const url = new URL(`files/${plainPath.split("/").map(encodeURIComponent).join("/")}`, root).href;
  const fail = (reason: string): never => {
    throw new SetupError(`Cannot join ${path}: ${reason}`);
  };
  const [{ Client, Connection, SIGNED_OUT, SYNC_ROUTE }, { WebSocket }, file] = await Promise.all([
    import("../sync/index.ts"),
    import("ws"),
    get(url, headers).catch((error: Error) => fail(error.message)),
  ]);
  const doc = await parseDocument(new Uint8Array(await file.arrayBuffer()), {
    url,
    load: loaderOf(root, headers),
  });

  const refusals: Refusal[] = [];
  const client = new Client(doc, { onRefusal: (refusal) => refusals.push(refusal) });
  const connection = new Connection(() =>
    new WebSocket(new URL(SYNC_ROUTE, root), { headers }).on("error", ({ message }) => {
      if (/\b401$/.test(message)) connection.end(SIGNED_OUT);
    }),
  );
  const settleWithin = (limitMs: number, reason: string): Promise<void> =>
    client.synced().finally(later(limitMs, () => connection.end(reason)));
  connection.add(plainPath, client);
  await settleWithin(LONGEST_JOIN_MS, "The server does not take WebSocket connections.").catch(
    (error: Error) => {
      connection.end(error.message);
      fail(error.message);
    },
  );
  doc.closeListeners.push(() => {
    const end = (): void => connection.end(CLOSED);
    doc.editor.readOnlyReason = CLOSED;
    if (client.hasUnconfirmed) settleWithin(LONGEST_FAREWELL_MS, CLOSED).then(end, end);
    else end();
  });
  // The file may have been read before the server had written its latest version.
  doc.review.tracking ||= doc.review.keepsTracking;
  return Object.assign(doc, { refusals, synced: () => client.synced() });
}

const CLOSED = "The document is closed.";

/** Rejects with the server's own words. */
async function get(url: string | URL, headers: Record<string, string>): Promise<Response> {
  const response = await fetch(url, { headers }).catch(() => {
    throw new Error(`There is no answer from ${new URL(url).origin}.`);
  });
  if (response.ok) return response;
  const { message } = (await response.json().catch(() => ({}))) as { message?: string };
  throw new Error(message ?? `The server answered with status ${response.status}.`);
}

function loaderOf(root: URL, headers: Record<string, string>): LoadResource {
  return async ({ href, base, publicId = "" }) => {
    const query = new URLSearchParams({ href, base, publicId, probe: "true" });
    const response = await get(new URL(`api/resource?${query}`, root), headers).catch((error: Error) => {
      throw new ResourceError("unreadable", error.message);
    });
    const url = response.headers.get("X-Resource-Url");
    if (url !== null) return { url, bytes: new Uint8Array(await response.arrayBuffer()) };
    const { kind, message } = (await response.json()) as ResourceError;
    throw new ResourceError(kind, message);
  };
}
