/** Keeping references true when a file or folder is moved, copied or deleted. */
import {
  applyUpdate,
  type FileUpdate,
  type Move,
  movedUrl,
  planMoving,
  Renaming,
  type UpdatePlan,
} from "../../assembly/index.ts";
import { canonicalUrl } from "../../base/index.ts";
import { trackedAuthor } from "../../features/links/index.ts";
import { checkMove } from "../files/operations.ts";
import { displayUrl, fileUrl, listFiles } from "../files/project.ts";
import { frontDocument } from "../files/tracking.ts";
import { counted } from "../find/store.ts";
import { projectFiles } from "../linking/project-files.ts";
import { references } from "../linking/project.ts";
import { confirmPlan, listNotUpdated } from "../linking/updates.tsx";

const MOST_USERS_NAMED = 5;

async function moveOf(from: string, to: string): Promise<Move> {
  const slash = (await listFiles()).some((path) => path.startsWith(`${from}/`)) ? "/" : "";
  return { from: canonicalUrl(fileUrl(from) + slash), to: canonicalUrl(fileUrl(to) + slash) };
}

/** Every file that the plan changes, as an editor has it or as it is saved. */
const updatesOf = ({ files, saved = [] }: UpdatePlan): FileUpdate[] =>
  [...files, ...saved].filter(({ edits }) => edits.length > 0);

/**
 * Moves a file or folder, and offers to keep the references to it, and those in it, true. Resolves to what
 * takes all of that back, or to nothing if the writer cancels.
 */
export async function moveWithReferences(
  from: string,
  to: string,
): Promise<(() => Promise<void>) | undefined> {
  await checkMove(from, to);
  const move = await moveOf(from, to);
  const plan = await planMoving(references, projectFiles, move);
  const updates = updatesOf(plan);
  const files = updates.filter(({ url }, index) => updates.findIndex((each) => each.url === url) === index);
  const isNeeded = files.length + plan.unchanged.length + (plan.unread?.length ?? 0) > 0;
  const answer = isNeeded
    ? await confirmPlan({ ...plan, files }, { title: `${from} becomes ${to}`, canSkip: true })
    : "update";
  if (!answer) return undefined;
  const doc = frontDocument();
  const renaming = new Renaming(
    projectFiles,
    answer === "update" ? plan : { files: [], unchanged: [] },
    doc && trackedAuthor(doc),
    move,
  );
  await renaming.toggle();
  if (answer === "skip") return () => renaming.toggle();
  listNotUpdated({
    ...plan,
    unread: plan.unread?.map((each) => ({ ...each, url: movedUrl(each.url, move) })),
  });
  return async () => {
    await renaming.revise(await planMoving(references, projectFiles, renaming.move!));
    await renaming.toggle();
  };
}

/** What makes a file's content, saved or not, refer to the same things from another path. Nothing of it is tracked. */
export async function adapterFor(
  from: string,
  to: string,
): Promise<(bytes: Uint8Array) => Promise<Uint8Array>> {
  if (!(await projectFiles.urls()).includes(fileUrl(from))) return async (bytes) => bytes;
  const move = await moveOf(from, to);
  const plan = await planMoving(references, projectFiles, move, move.from);
  listNotUpdated(plan);
  const updates = updatesOf(plan).sort((a, b) => b.edits.length - a.edits.length);
  return async (bytes) => updates.map((update) => applyUpdate(bytes, update)).find(Boolean) ?? bytes;
}

/** A sentence on the other files that refer to a file, or into a folder. Undefined if none does. */
export async function describeUsers(path: string): Promise<string | undefined> {
  // Those are the files that would change if it were moved.
  const move = await moveOf(path, `${path}~`);
  const plan = await planMoving(references, projectFiles, move);
  const urls = [...updatesOf(plan), ...plan.unchanged, ...(plan.unread ?? [])].map(({ url }) => url);
  const users = [...new Set(urls.filter((url) => movedUrl(url, move) === url))];
  if (users.length === 0) return undefined;
  const named = users.slice(0, MOST_USERS_NAMED).map((url) => `\`${displayUrl(url)}\``);
  const others = users.length > named.length ? ` and ${users.length - named.length} more` : "";
  return `${counted(users.length, "file refers", "files refer")} to it: ${named.join(", ")}${others}. Those references will break.`;
}
