/** The administrator's page: inviting people, changing their roles, and revoking their links. */
import { type ReactNode, useMemo, useState } from "react";
import type { Role } from "../../../sync/index.ts";
import { askTeam, pathOfUrl, useWorkbench, type Workbench } from "../../services/index.ts";
import {
  Alert,
  askChoice,
  Dialog,
  DialogButtons,
  PushButton,
  SelectField,
  showDialog,
  TextField,
  useAttempt,
  useGrowing,
} from "../../ui/index.ts";
import "./team.css";

interface Listed {
  readonly id: string;
  readonly name: string;
  readonly role: Role;
  readonly origin: "command" | "invitation" | "provider";
  readonly path?: string;
  readonly expires?: string;
  readonly isRevoked: boolean;
}

const ROLE_LABELS: Record<Role, string> = {
  admin: "Administrator",
  editor: "Editor",
  reviewer: "Reviewer",
  reader: "Reader",
};

const ROLE_HINTS: Record<Role, string> = {
  admin: "Edits, invites and changes settings.",
  editor: "Edits, and decides on changes.",
  reviewer: "Comments, and suggests changes.",
  reader: "Only reads.",
};

const RENEWAL_DAYS = 30;

/** With a `path`, the form starts as a reviewer's link to that file. */
export function showPeople(wb: Workbench, path: string | undefined): Promise<void> {
  return showDialog(wb, (close) => <PeopleDialog initialPath={path} close={close} />);
}

const listPeople = async (): Promise<Listed[]> => (await askTeam("GET", "/api/invites")).json();

function PeopleDialog({
  initialPath,
  close,
}: {
  readonly initialPath?: string;
  readonly close: () => void;
}): ReactNode {
  const wb = useWorkbench();
  const [listing, setListing] = useState(listPeople);
  const { items: people, failure } = useGrowing(listing);
  const { items: documents } = useGrowing(useMemo(() => wb.project.urls(), [wb]));
  const [form, setForm] = useState({
    name: "",
    role: "reviewer" as Role,
    path: initialPath ?? "",
    days: "30",
  });
  const [link, setLink] = useState<{ name: string; url: string }>();
  const { error, isBusy, attempt } = useAttempt();
  const change = (method: string, id: string, body?: object): void =>
    void attempt(() => askTeam(method, `/api/invites/${id}`, body).then(() => setListing(listPeople())));

  async function invite(): Promise<void> {
    const { name, role, path, days } = form;
    const invitation = { name, role, days: Number(days), path: path.trim() || undefined };
    setLink({ name, ...(await (await askTeam("POST", "/api/invites", invitation)).json()) });
    setForm({ ...form, name: "" });
    setListing(listPeople());
  }

  async function revoke({ id, name, origin }: Listed): Promise<void> {
    const message =
      origin === "command"
        ? "Every link that the server has printed stops working, and whoever came by one is signed out. The server prints a new one when it next starts."
        : "They are signed out at once. What they have written stays.";
    const choices = [{ id: "revoke", label: "Revoke", tone: "danger" }] as const;
    if (await askChoice(wb, { title: `Revoke the access of ${name}?`, message, choices }))
      change("DELETE", id);
  }

  const actions = (
    <>
      <a className="wb-button team-backup" href="/api/backup" download>
        Download a backup
      </a>
      <DialogButtons close={close} />
    </>
  );
  return (
    <Dialog title="People and links" size="large" actions={actions} onSubmit={() => attempt(invite)}>
      <div className="team-invite">
        <TextField
          label="Name"
          required
          autoFocus
          maxLength={80}
          hint="It signs their changes."
          value={form.name}
          onChange={(name) => setForm({ ...form, name })}
        />
        <SelectField
          label="Role"
          options={ROLE_LABELS}
          hint={ROLE_HINTS[form.role]}
          value={form.role}
          onChange={(role) => setForm({ ...form, role })}
        />
        <TextField
          label="Limit to"
          placeholder="The whole project"
          hint="One topic, map or book."
          list="team-documents"
          value={form.path}
          onChange={(path) => setForm({ ...form, path })}
        />
        <TextField
          label="Days"
          type="number"
          required
          min={1}
          max={3650}
          hint="Until it expires."
          value={form.days}
          onChange={(days) => setForm({ ...form, days })}
        />
        <PushButton type="submit" tone="primary" label="Make a link" disabled={isBusy} />
        <datalist id="team-documents">
          {documents.map((url) => (
            <option key={url} value={pathOfUrl(url)} />
          ))}
        </datalist>
      </div>
      {form.path.trim() !== "" && (
        <p className="wb-note team-reach">
          The link shares this publication's files whole, with the text of every condition, their metadata and
          all comments.
        </p>
      )}
      <Alert text={error ?? failure} className="team-failure" />
      {link && <NewLink key={link.url} {...link} />}
      <table className="team-people">
        <thead>
          <tr>
            {["Name", "Role", "Reaches", "Until"].map((title) => (
              <th key={title}>{title}</th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {people.toReversed().map((person) => (
            <Row
              key={person.id}
              person={person}
              amend={(body) => change("PATCH", person.id, body)}
              revoke={() => revoke(person)}
            />
          ))}
        </tbody>
      </table>
    </Dialog>
  );
}

const isLoopback = (url: string): boolean => /^(127\.[\d.]+|localhost|\[::1\])$/.test(new URL(url).hostname);
const ONLY_HERE = "It works only on the server's own computer, until the server is put on the network.";

function NewLink({ name, url }: { readonly name: string; readonly url: string }): ReactNode {
  const [isCopied, setCopied] = useState(false);
  return (
    <div className="team-link" role="status">
      <TextField
        label={`The link for ${name}`}
        hint={`It is not shown again, and whoever has it can sign in. ${isLoopback(url) ? ONLY_HERE : "Send it now."}`}
        readOnly
        autoFocus
        value={url}
        onChange={() => {}}
        onFocus={({ target }) => target.select()}
      />
      {isSecureContext && (
        <PushButton
          label={isCopied ? "Copied" : "Copy"}
          onClick={() => navigator.clipboard.writeText(url).then(() => setCopied(true))}
        />
      )}
    </div>
  );
}

interface RowProps {
  readonly person: Listed;
  amend(changes: { role?: string; days?: number }): void;
  revoke(): void;
}

function Row({
  person: { name, role, origin, path, expires, isRevoked },
  amend,
  revoke,
}: RowProps): ReactNode {
  const end = expires && new Date(expires);
  const hasExpired = !!end && end < new Date();
  const until = end
    ? end.toLocaleDateString(undefined, { dateStyle: "medium" })
    : origin === "command"
      ? "Runs the server"
      : "Signs in with an account";
  const renew = (): void => amend({ days: RENEWAL_DAYS });
  return (
    <tr data-ended={isRevoked || hasExpired || undefined}>
      <th scope="row">{name}</th>
      <td>
        {origin === "invitation" && !isRevoked ? (
          <select
            className="wb-button"
            aria-label={`Role of ${name}`}
            value={role}
            onChange={({ target }) => amend({ role: target.value })}
          >
            {Object.entries(ROLE_LABELS).map(([value, label]) => (
              <option key={value} value={value} disabled={value === "admin" && path !== undefined}>
                {label}
              </option>
            ))}
          </select>
        ) : (
          ROLE_LABELS[role]
        )}
      </td>
      <td>{path ?? "The whole project"}</td>
      <td>{isRevoked ? "Revoked" : hasExpired ? `Expired on ${until}` : until}</td>
      <td>
        {isRevoked && origin === "provider" && (
          <PushButton label="Let in again" aria-label={`Let ${name} in again`} onClick={renew} />
        )}
        {!isRevoked && end && end.getTime() < Date.now() + 7 * 86_400_000 && (
          <PushButton
            label={`${RENEWAL_DAYS} more days`}
            aria-label={`Give ${name} ${RENEWAL_DAYS} more days`}
            onClick={renew}
          />
        )}
        {!isRevoked && (
          <PushButton label="Revoke" aria-label={`Revoke ${name}`} tone="danger" onClick={revoke} />
        )}
      </td>
    </tr>
  );
}
