/** The project as one person may have it. Every route reaches the files through this, and in no other way. */
import { basename, join } from "node:path";
import { cached, resolveUrl } from "../../../base/index.ts";
import {
  documentNames,
  FOLDER_ENTRIES,
  HOLDERS,
  listResource,
  SETTINGS_FILE,
} from "../../../framework/index.ts";
import {
  type FileStore,
  HttpError,
  isInside,
  type Project,
  projectPath,
  readSettings,
} from "../../../node/index.ts";
import { type LoadResource, ResourceError } from "../../../xml/index.ts";
import type { Served, ServedChange, ServedFiles } from "../../routes.ts";
import type { Sql } from "../database/database.ts";
import { creditsFor } from "../documents/credits.ts";
import type { FileChanges } from "../documents/file-changes.ts";
import type { Rooms } from "../documents/rooms.ts";
import type { Member } from "../people/people.ts";
import type { Trust } from "../people/trust.ts";
import { isSecretPath, isWithin, plainPath, TRASH } from "./paths.ts";
import { Publications } from "./publications.ts";
import { Reach } from "./reach.ts";

export interface Parts {
  readonly db: Sql;
  readonly project: Project;
  readonly store: FileStore;
  readonly rooms: Rooms;
  readonly changes: FileChanges;
  readonly trust: Trust;
}

const notShared = (name: string): ResourceError =>
  new ResourceError("refused", `Cannot read ${name}: your link does not share it.`);

export class Access {
  readonly publications: Publications;
  private readonly reaches = new Map<string, Reach>();
  /** The catalogs and frameworks of the settings. */
  private named: readonly string[] = [];

  constructor(private readonly parts: Parts) {
    this.publications = new Publications(parts.project, parts.store);
  }

  /** Undefined for someone who is not limited. */
  reachOf({ path }: Pick<Member, "path">): Reach | undefined {
    return path === null ? undefined : cached(this.reaches, path, () => new Reach(this.publications, path));
  }

  filesHaveMoved(): void {
    for (const reach of this.reaches.values()) reach.outdate();
  }

  servedTo(member: Member): Served {
    const { db, project, rooms, trust } = this.parts;
    const reach = this.reachOf(member);
    const isAdmin = member.role === "admin";
    const load = reach ? this.limitedLoader(reach) : project.load;
    return {
      project: { ...project, load, author: member.name, withheld: isAdmin ? project.withheld : [] },
      files: this.filesFor(member, reach),
      alone: (task) => rooms.alone(task).finally(() => trust.settingsChanged().catch(() => {})),
      async mayRun(digest, isAgreed) {
        if (isAdmin && isAgreed) await trust.add(digest);
        return trust.has(digest);
      },
      role: member.role,
      isLimited: reach !== undefined,
      credits: creditsFor(db, member),
    };
  }

  /** The absolute path of a file that someone may read. A link counts both as itself and as its target. */
  async locate(named: string, reach: Reach | undefined): Promise<string> {
    const path = plainPath(named);
    if (reach && !(await reach.findsOut(path))) {
      // The page looks for the settings, and takes a refusal for a failure.
      throw path === SETTINGS_FILE ? new ResourceError("missing", notShared(path).message) : notShared(path);
    }
    return this.locateUnhidden(named);
  }

  /**
   * Tells the addresses that a limited link may refer to. A document that the publication only takes parts from is not
   * among them, because its other parts may use files that are not shared.
   */
  async harmlessTargets(reach: Reach): Promise<(url: string) => boolean> {
    const isDocument = await documentNames(this.parts.project.load);
    return (url) => {
      const path = this.publications.pathOf(url) ?? "";
      return reach.edits(path) || (reach.reads(path) && !isDocument.test(path));
    };
  }

  /** Rejects unless a link can be limited to that path. */
  async checkShareable(path: string): Promise<void> {
    const { project, store } = this.parts;
    const isDocument = (await documentNames(project.load)).test(path);
    const isThere = await this.locateUnhidden(path)
      .then(() => store.read(path))
      .then(Boolean, () => false);
    if (!isDocument || !isThere)
      throw new HttpError(400, `"${path}" is not a topic or a map of the project.`);
    // A large map takes seconds to survey, which its reviewer need not wait for.
    this.reachOf({ path })!
      .fresh()
      .catch(() => {});
  }

  /** Whether it is the settings, a catalog or a framework that they bring in, or a folder with one of those in it. */
  async isSetting(path: string): Promise<boolean> {
    const { project, store } = this.parts;
    const { root } = project;
    // While the settings have a mistake, those that were last read are in force.
    this.named = await readSettings(root).then(
      ({ catalogs, frameworks }) => [...catalogs, ...frameworks],
      () => this.named,
    );
    const kept = [join(root, "frameworks"), ...this.named].map((each) => each.toLowerCase());
    return [await store.locate(path), join(root, path)]
      .map((place) => place.toLowerCase())
      .some(
        (place) =>
          basename(place) === SETTINGS_FILE ||
          kept.some((each) => isInside(each, place) || isInside(place, each)),
      );
  }

  private async locateUnhidden(path: string): Promise<string> {
    const { project, store } = this.parts;
    const target = await store.locate(path);
    if (isSecretPath(path) || isSecretPath(projectPath(project.root, target)))
      throw new HttpError(403, `${path} is hidden, or in a hidden folder.`);
    return target;
  }

  private async locateWritable(path: string, { role }: Member): Promise<string> {
    const target = await this.locateUnhidden(path);
    if (role !== "admin" && (await this.isSetting(path)))
      throw new HttpError(
        403,
        `${path} belongs to the project's settings, which only an administrator can change.`,
      );
    return target;
  }

  private filesFor(member: Member, reach: Reach | undefined): ServedFiles {
    const { store, changes, trust } = this.parts;
    const sees = async (path: string): Promise<boolean> =>
      !isSecretPath(path) && (!reach || (await reach.fresh(), reach.sees(plainPath(path))));
    const isUnhidden = (path: string): Promise<boolean> =>
      this.locateUnhidden(path).then(Boolean, () => false);
    const isInTrash = (path: string): boolean =>
      isWithin(plainPath(path), TRASH) &&
      !isSecretPath(plainPath(path).slice(TRASH.length)) &&
      plainPath(path) !== TRASH;

    const change = async (wanted: ServedChange): ReturnType<ServedFiles["change"]> => {
      const moved = wanted.move ? [wanted.move.from, wanted.move.to].filter((path) => !isInTrash(path)) : [];
      const paths = [...wanted.writes.map(({ path }) => path), ...moved];
      for (const path of paths) await this.locateWritable(path, member);
      const saved = await changes.make(wanted, member);
      // A mistake in them is the page's to show.
      if (paths.map(plainPath).includes(SETTINGS_FILE)) await trust.settingsChanged().catch(() => {});
      return saved;
    };
    return {
      locate: (path, purpose) => (purpose ? this.locateWritable(path, member) : this.locate(path, reach)),
      read: (path) => this.locate(path, reach).then(() => store.read(path)),
      async list(folder) {
        if (!(await sees(folder)) || !(await isUnhidden(folder)))
          throw new HttpError(403, `You cannot list ${folder}.`);
        return (await store.list(folder)).filter(
          ({ name }) => reach?.sees(plainPath(`${folder}/${name}`)) ?? true,
        );
      },
      async listFiles() {
        await reach?.fresh();
        return (await store.listFiles()).filter((path) => reach?.reads(path) ?? true);
      },
      etagAt: async (path) => ((await sees(path)) && (await isUnhidden(path)) ? store.etagAt(path) : null),
      makeFolder: (path) => this.locateWritable(path, member).then(() => store.makeFolder(path)),
      save: async (path, revise) => (await change({ writes: [{ path, revise }] }))[0]!,
      change,
    };
  }

  /** What a catalog supplies from outside the project, such as a standard DTD, is no secret of the project's. */
  private limitedLoader(reach: Reach): LoadResource {
    const { load } = this.parts.project;
    const isAllowed = async (url: string | undefined): Promise<boolean> => {
      const path = url && this.publications.pathOf(url);
      return path === undefined || reach.findsOut(path);
    };
    return async (request) => {
      const { href, base } = request;
      if ([HOLDERS, FOLDER_ENTRIES].includes(href) && !(await isAllowed(base)))
        throw notShared("that folder");
      const resource = await load(request).catch(async (error) => {
        // Not even whether it exists is told.
        throw (await isAllowed(resolveUrl(href, base))) ? error : notShared(href);
      });
      if (!(await isAllowed(resource.url))) throw notShared(href);
      if (href !== HOLDERS) return resource;
      const holders: string[] = JSON.parse(new TextDecoder().decode(resource.bytes));
      return listResource(
        href,
        holders.filter((each) => reach.reads(this.publications.pathOf(resolveUrl(each, base)!) ?? "")),
      );
    };
  }
}
