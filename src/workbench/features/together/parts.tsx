/** What the window shows of working together: the connection, who is where, and what could not be sent. */
import { memo, type ReactNode, useEffect, useState } from "react";
import { useStore } from "zustand";
import { later } from "../../../base/index.ts";
import { toOffset } from "../../../model/index.ts";
import type { Refusal, Role, Status as ClientStatus } from "../../../sync/index.ts";
import { authorClass } from "../../../view/index.ts";
import { codecForText } from "../../../xml/index.ts";
import {
  activeTab,
  download,
  downloadCopy,
  isWithin,
  nameOf,
  openFile,
  reloadFile,
  type Tab,
  useWorkbenchState,
} from "../../services/index.ts";
import { Banner, BannerButton } from "../../shell/index.ts";
import { counted, type MenuAction, MenuButton, type MenuGroups, Message } from "../../ui/index.ts";
import type { Session } from "./session.ts";
import type { SharedFile } from "./shared-file.ts";
import "./together.css";

interface Props {
  readonly session: Session;
}

/** Draws again only if the value is another. The session changes with every key. */
const useSession = <Value,>(session: Session, read: () => Value): Value => useStore(session.store, read);

/** Whether something has been so for a while. What is over at once is not worth a flicker. */
function useLasting(isSo: boolean, delayMs: number): boolean {
  const [hasLasted, setLasted] = useState(false);
  useEffect(() => {
    if (!isSo) return undefined;
    const cancel = later(delayMs, () => setLasted(true));
    return () => (cancel(), setLasted(false));
  }, [isSo, delayMs]);
  return isSo && hasLasted;
}

/** The names of the others who have a file open, or any file in a folder. One to a line. */
function namesIn({ connection, person }: Session, path: string): string {
  const there = connection.people.filter(({ paths }) => paths.some((each) => isWithin(each, path)));
  return [...new Set(there.map(({ name }) => name))].filter((name) => name !== person.name).join("\n");
}

const MOST_AVATARS = 4;

const Avatars = memo(function Avatars({
  names,
  most,
}: {
  readonly names: string;
  readonly most: number;
}): ReactNode {
  const all = names.split("\n");
  const label = `Open for ${all.join(", ")}`;
  return (
    <span className="together-avatars" role="img" aria-label={label} title={label}>
      {all.slice(0, most).map((name) => (
        <span key={name} className={authorClass(name)} data-initial={[...name][0]!.toUpperCase()} />
      ))}
      {all.length > most && <i data-initial={`+${all.length - most}`} />}
    </span>
  );
});

export function PeopleInFile({ session, path }: Props & { readonly path: string }): ReactNode {
  const names = useSession(session, () => namesIn(session, path));
  return names && <Avatars names={names} most={2} />;
}

const ROLE_NAMES: Readonly<Record<Role, string>> = {
  admin: "Administrator",
  editor: "Editor",
  reviewer: "Reviewer",
  reader: "Reader",
};

/** Choosing someone goes to where they are. */
function peopleMenu(session: Session): MenuGroups {
  const { wb, connection, person } = session;
  async function goTo(name: string, path: string): Promise<void> {
    const tab = await openFile(wb, path);
    const client = tab && session.fileOf(tab)?.client;
    await client?.synced();
    const caret = client?.others.find((each) => each.name === name);
    if (caret) client!.doc.select(toOffset(caret.head));
  }
  const others = connection.people.filter(({ name }) => name !== person.name);
  const entries = others.flatMap(({ name, role, paths }): MenuAction | MenuAction[] =>
    paths.length === 0
      ? { label: name, description: ROLE_NAMES[role], isDisabled: true, run() {} }
      : paths.map((path) => ({ label: name, description: path, run: () => goTo(name, path) })),
  );
  return [entries.length > 0 ? entries : [{ label: "Nobody else is here", isDisabled: true, run() {} }]];
}

const STATES: Readonly<Record<ClientStatus, { readonly id: string; readonly label: string }>> = {
  offline: { id: "failed", label: "Offline" },
  joining: { id: "saving", label: "Connecting…" },
  saving: { id: "saving", label: "Saving…" },
  saved: { id: "saved", label: "Saved" },
  ended: { id: "failed", label: "Not connected" },
};

const SLOW_MS = 400;

function SaveState({
  session,
  shared,
  isUnsent,
}: Props & { readonly shared: SharedFile; readonly isUnsent: boolean }): ReactNode {
  const status = useSession(session, () => shared.client.status);
  const isSlow = useLasting(status === "saving", SLOW_MS);
  const { id, label } =
    isUnsent && status === "saved"
      ? { id: "unsaved", label: "Not sent yet" }
      : STATES[status === "saving" && !isSlow ? "saved" : status];
  return (
    <span className="wb-save-state" title="Save state" data-state={id} data-status={status}>
      {label}
    </span>
  );
}

export function Status({ session }: Props): ReactNode {
  const tab = useWorkbenchState(activeTab);
  const shared = useSession(session, () => tab && session.fileOf(tab));
  const role = useSession(session, () => shared?.role ?? session.person.role);
  const names = useSession(session, () => (tab ? namesIn(session, tab.path) : ""));
  return (
    <>
      <MenuButton label="Who is here" className="together-people" groups={() => peopleMenu(session)}>
        {names && <Avatars names={names} most={MOST_AVATARS} />}
        <span className="together-self">
          You: {session.person.name}, {ROLE_NAMES[role].toLowerCase()}
        </span>
      </MenuButton>
      {shared && <SaveState session={session} shared={shared} isUnsent={tab!.isUnsaved} />}
    </>
  );
}

export function Banners({ session, tab }: Props & { readonly tab: Tab }): ReactNode {
  const shared = useSession(session, () => session.fileOf(tab));
  return (
    <>
      {shared && <SharedBanners session={session} tab={tab} shared={shared} />}
      <StrandedBanner session={session} tab={tab} />
    </>
  );
}

function StrandedBanner({ session, tab }: Props & { readonly tab: Tab }): ReactNode {
  const stranded = useSession(session, () => session.leftBehind.at(tab.path));
  if (!stranded || tab.content.kind === "loading") return null;
  const { text, edits } = stranded;
  async function discard(): Promise<void> {
    session.leftBehind.take(tab.path);
    session.changed();
    await session.leftBehind.forget(edits.client);
  }
  const actions = (
    <>
      <BannerButton
        label="Download my version"
        isPrimary
        run={() => download(nameOf(tab.path), codecForText(text).encode(text))}
      />
      <BannerButton label="Discard it" run={discard} />
    </>
  );
  return (
    <Banner tone="error" label="Unsent edits" actions={actions}>
      <strong>Edits from your last visit could not be sent,</strong> because this file has gone or is of
      another kind now.
    </Banner>
  );
}

const OFFLINE_AFTER_MS = 1500;

function SharedBanners({
  session,
  tab,
  shared,
}: Props & { readonly tab: Tab; readonly shared: SharedFile }): ReactNode {
  const { wb, connection } = session;
  const { client } = shared;
  const isOffline = useLasting(
    useSession(session, () => client.status === "offline"),
    OFFLINE_AFTER_MS,
  );
  const endReason = useSession(session, () => client.endReason);
  const trouble = useSession(session, () => shared.trouble);
  const holdUp = useSession(session, () => shared.source?.holdUp);
  const refusals = useSession(session, () => shared.refusals);
  const copy = <BannerButton label="Download a copy" run={() => downloadCopy(wb, tab)} />;
  const again = !connection.endReason && (
    <BannerButton label="Open it again" run={() => reloadFile(wb, tab)} />
  );
  return (
    <>
      {isOffline && (
        <Banner tone="notice" label="Connection" actions={copy}>
          <strong>You are offline.</strong>{" "}
          {shared.role === "reader"
            ? "The page catches up when the server is back."
            : "Go on writing: this browser keeps your edits, and sends them when the server is back."}
        </Banner>
      )}
      {endReason && (
        <Banner
          tone="error"
          label="Not connected"
          actions={
            <>
              {again}
              {copy}
            </>
          }
        >
          <Message text={endReason} /> {client.hasUnconfirmed && "Your last edits are only in this copy."}
        </Banner>
      )}
      {trouble && (
        <Banner tone="notice" label="File on disk">
          <Message text={trouble} />
        </Banner>
      )}
      {holdUp && tab.isUnsaved && !tab.saveFailure && !tab.fault && !client.doc.review.tracking && (
        <Banner tone="notice" label="Not sent">
          <strong>The others do not have these edits yet.</strong> <Message text={holdUp} />
        </Banner>
      )}
      {refusals[0] && <RefusalBanner session={session} tab={tab} shared={shared} refusal={refusals[0]} />}
    </>
  );
}

function RefusalBanner({
  session: { wb },
  tab: { content },
  shared,
  refusal,
}: Props & { readonly tab: Tab; readonly shared: SharedFile; readonly refusal: Refusal }): ReactNode {
  const text = refusal.text.trim() && refusal.text;
  const more = shared.refusals.length - 1;
  async function insert(): Promise<void> {
    const outcome = await shared.client.doc.paste({ text });
    if (outcome) wb.notify(outcome);
    else shared.dismiss(refusal);
  }
  const actions = (
    <>
      {text && content.kind === "document" && !content.doc.readOnly && (
        <BannerButton label="Insert at the caret" isPrimary run={insert} />
      )}
      <BannerButton label={text ? "Discard" : "Dismiss"} run={() => shared.dismiss(refusal)} />
    </>
  );
  return (
    <Banner tone="error" label="Edit taken back" actions={actions}>
      <strong>An edit of yours was taken back.</strong> <Message text={refusal.reason} />
      {more > 0 && ` There ${more === 1 ? "is" : "are"} ${counted(more, "other")} after this one.`}
      {text && (
        <blockquote className="together-kept" dir="auto" tabIndex={0}>
          {text}
        </blockquote>
      )}
    </Banner>
  );
}
