/**
 * Writes and moves that come through the file routes, such as a rename with its references. They are made on disk,
 * all or none, and an open document takes its part as it takes any other change there.
 */
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type RawBuilder, sql } from "kysely";
import { mergeVersions } from "../../../diff/index.ts";
import { dialectOf, documentNames } from "../../../framework/index.ts";
import { etagOf, HttpError, type Revision, type Saved } from "../../../node/index.ts";
import { decodeXml, XmlError } from "../../../xml/index.ts";
import type { ServedChange } from "../../routes.ts";
import type { Member } from "../people/people.ts";
import { forgeryIn } from "../reach/forgery.ts";
import { isWithin, plainPath, TRASH } from "../reach/paths.ts";
import { credit } from "./credits.ts";
import { encoded, type Surroundings } from "./room.ts";
import type { Rooms } from "./rooms.ts";
import { documentAt, Versions, versionsAt } from "./versions.ts";

type Move = NonNullable<ServedChange["move"]>;

interface Write {
  readonly path: string;
  readonly old: Buffer | undefined;
  readonly bytes: Uint8Array;
}

/** How far back an undo across files may reach for another's marks. */
const VERSIONS_AS_SOURCES = 20;

export class FileChanges {
  /** Hears of each move that this process has made. */
  onMove: (move: Move) => void = () => {};

  constructor(
    private readonly around: Surroundings,
    private readonly rooms: Rooms,
  ) {}

  make({ writes: wanted, move }: ServedChange, member: Member): Promise<Saved[]> {
    const { store, project, database } = this.around;
    return this.rooms.holdingAll(async () => {
      const writes: Write[] = [];
      for (const each of wanted) writes.push(await this.prepare(each, member));
      const saved = await store.change({
        writes: writes.map((each) => ({ ...each, revise: revisionOf(each) })),
        move,
      });
      const isDocument = await documentNames(project.load);
      for (const write of writes) {
        await credit(database.db, write.path, [member.name]);
        if (isDocument.test(write.path)) await this.keepVersions(write, member);
      }
      if (move) await this.followMove({ from: plainPath(move.from), to: plainPath(move.to) }, member);
      return saved;
    });
  }

  private async prepare(
    { path: named, etag, revise }: ServedChange["writes"][number],
    member: Member,
  ): Promise<Write> {
    const { store, database } = this.around;
    const path = plainPath(named);
    const old = await store.read(path).catch(() => undefined);
    const versions = await versionsAt(database.db, path);
    // Someone has typed since the page read the file.
    const base = old && etag && etag !== etagOf(old) ? await versions?.content("etag", etag) : undefined;
    const sent = Buffer.concat(revise(base ?? old));
    // An administrator can invite anyone under any name, and may have to bring in files from elsewhere.
    const forgery =
      member.role !== "admin" && (await forgeryIn(sent, member.name, this.sources(base ?? old, versions)));
    if (forgery) throw new HttpError(403, `Cannot save ${path}: ${forgery}.`);
    return { path, old, bytes: base ? await this.merged(path, base, old!, sent) : sent };
  }

  private async merged(
    path: string,
    ...sides: [base: Buffer, ours: Buffer, theirs: Buffer]
  ): Promise<Uint8Array> {
    const { root, load } = this.around.project;
    try {
      const [base, ours, theirs] = sides.map((bytes) => decodeXml(bytes).text) as [string, string, string];
      const kind = await dialectOf(ours, { url: pathToFileURL(join(root, path)).href, load });
      const { text, conflicts } = await mergeVersions({ base, ours, theirs }, kind);
      if (conflicts === 0) return encoded(text, sides[1]);
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
    }
    throw new HttpError(412, `Someone has just changed the same place in ${path}. Try again.`);
  }

  private async *sources(
    old: Buffer | undefined,
    versions: Versions | undefined,
  ): AsyncGenerator<Uint8Array> {
    const { store, project } = this.around;
    if (old) yield old;
    for (const { number } of (await versions?.list(VERSIONS_AS_SOURCES)) ?? [])
      yield (await versions!.content("number", number))!;
    const isDocument = await documentNames(project.load);
    for (const path of await store.listFiles())
      if (isDocument.test(path)) yield await store.read(path).catch(() => new Uint8Array());
  }

  private async keepVersions({ path, old, bytes }: Write, { name }: Member): Promise<void> {
    const { db } = this.around.database;
    const versions = new Versions(db, await documentAt(db, path));
    const [latest] = await versions.list(1);
    if (old && latest?.etag !== etagOf(old)) await versions.add(old, { kind: "found", authors: [] });
    await versions.add(bytes, { kind: "written", authors: [name] });
  }

  /** Logs, history, credits and limited links all stay with their files. */
  private async followMove({ from, to }: Move, { name }: Member): Promise<void> {
    const { database, project } = this.around;
    const within = (folder: string): RawBuilder<boolean> =>
      sql`(path = ${folder} or starts_with(path, ${`${folder}/`}))`;
    await database.db.transaction().execute(async (transaction) => {
      await sql`update documents set path = null where ${within(to)}`.execute(transaction);
      await sql`delete from credits where ${within(to)}`.execute(transaction);
      for (const table of ["documents", "credits", "people"])
        await sql`
          update ${sql.table(table)} set path = ${to} || substr(path, char_length(${from}) + 1)
          where ${within(from)}`.execute(transaction);
      await credit(transaction, isWithin(to, TRASH) ? from : to, [name]);
    });
    if (isWithin(to, TRASH)) await writeFile(join(project.root, TRASH, ".gitignore"), "*\n");
    database.tellOthers({ type: "moved", from, to });
    this.onMove({ from, to });
    this.rooms.moved({ from, to });
  }
}

const revisionOf =
  ({ path, old, bytes }: Write): Revision =>
  (present) => {
    if (old ? !present?.equals(old) : present)
      throw new HttpError(412, `${path} was changed on disk meanwhile.`);
    return [bytes];
  };
