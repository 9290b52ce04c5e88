/** An authority's copy of a document: its latest versions, and what it remembers of the earlier ones. */
import type { Node } from "prosemirror-model";
import { Mapping, type StepMap } from "prosemirror-transform";
import type { Change, TagwrightDocument } from "../edit/index.ts";
import { Withdrawn } from "./claims.ts";
import { noteWithdrawn } from "./judge.ts";
import type { Snapshot } from "./log.ts";
import type { Commit, DocumentState, LastSubmission } from "./protocol.ts";
import { readModel, replayAll, stateOf } from "./versions.ts";

export type OpenText = (text: string) => Promise<TagwrightDocument>;

export interface Version {
  readonly number: number;
  readonly doc: Node;
  /** Gives the grammar, the styles and the editor. Its own content is not kept up. */
  readonly opened: TagwrightDocument;
  /** How it came of the version before. There are no maps if it came as a whole state. */
  readonly commit?: Commit;
  readonly maps?: readonly StepMap[];
}

/** An edit can be mapped over the commits of so long, within these counts. A client that is further behind joins again. */
const KEPT_MS = 10_000;
const [FEWEST_KEPT, MOST_KEPT] = [32, 4096];

/** The clients whose last submission is remembered. */
const MOST_WRITERS = 2000;

export class Timeline {
  readonly epoch: string;
  readonly withdrawn: Withdrawn;
  private readonly writers: Map<string, LastSubmission>;
  private versions: Version[];
  /** How many at the end are not in the log yet. */
  private drafts = 0;

  private constructor(
    snapshot: Snapshot,
    first: Version,
    private readonly open: OpenText,
  ) {
    this.epoch = snapshot.epoch;
    this.withdrawn = new Withdrawn(snapshot.withdrawn);
    this.writers = new Map(snapshot.writers);
    this.versions = [first];
  }

  static async from(snapshot: Snapshot, open: OpenText): Promise<Timeline> {
    if (snapshot.format !== 1)
      throw new Error(`This document's log has format ${snapshot.format}, which takes a later Tagwright.`);
    return new Timeline(snapshot, await openState(snapshot, snapshot.version, open), open);
  }

  /** The latest version that the log has. */
  get confirmed(): Version {
    return this.versions.at(-1 - this.drafts)!;
  }

  /** The latest version, which may be a draft. */
  get head(): Version {
    return this.versions.at(-1)!;
  }

  lastOf(writer: string): LastSubmission {
    return this.writers.get(writer) ?? { serial: 0 };
  }

  /** A version, and the mapping from it to the head. Undefined if that is not known. */
  since(number: number): { doc: Node; mapping: Mapping } | undefined {
    const index = number - this.versions[0]!.number;
    const later = this.versions.slice(index + 1);
    if (!this.versions[index] || later.some(({ maps }) => !maps)) return undefined;
    return { doc: this.versions[index].doc, mapping: new Mapping(later.flatMap(({ maps }) => maps!)) };
  }

  /** Undefined if they are not all at hand. */
  commitsAfter(number: number): Commit[] | undefined {
    const index = number - this.versions[0]!.number;
    return this.versions[index] && this.versions.slice(index + 1).map(({ commit }) => commit!);
  }

  /** Makes a commit the head, as a draft. The authority too takes it from its JSON, and so has what every copy will. */
  async add(commit: Commit, opened?: TagwrightDocument): Promise<Change[]> {
    const { head } = this;
    const number = commit.version;
    const changes = replayAll(head.opened.editor, head.doc, commit.edits);
    const maps = changes.flatMap(({ mapping }) => mapping.maps);
    const version = commit.state
      ? await openState(commit.state, number, opened ? async () => opened : this.open)
      : { number, doc: changes.at(-1)?.doc ?? head.doc, opened: head.opened, maps };
    this.versions.push({ ...version, commit });
    this.drafts++;
    return changes;
  }

  /** Adds a commit that the log has already. */
  async replay(commit: Commit): Promise<Version> {
    for (const change of await this.add(commit))
      noteWithdrawn(this.head.opened.editor, change, this.withdrawn);
    return this.confirm();
  }

  /** The first draft is in the log now. */
  confirm(): Version {
    const { opened } = this.confirmed;
    this.drafts--;
    const { writer, serial, refused, time } = this.confirmed.commit!;
    if (opened !== this.confirmed.opened) opened.close();
    if (writer !== undefined) {
      this.writers.delete(writer);
      this.writers.set(writer, { serial: serial!, refused });
      if (this.writers.size > MOST_WRITERS) this.writers.delete(this.writers.keys().next().value!);
    }
    const count = (): number => this.versions.length - this.drafts;
    while (count() > MOST_KEPT || (count() > FEWEST_KEPT && this.versions[1]!.commit!.time < time - KEPT_MS))
      this.versions.shift();
    return this.confirmed;
  }

  dropDrafts(): void {
    const dropped = this.versions.splice(this.versions.length - this.drafts);
    this.drafts = 0;
    for (const { opened, maps } of dropped) if (!maps) opened.close();
  }

  /** Of the confirmed version. The writing is left until it is asked for. */
  snapshotLater(): () => Snapshot {
    const { number, doc, opened } = this.confirmed;
    const memory = { writers: [...this.writers], withdrawn: this.withdrawn.toJSON() };
    return () => ({
      format: 1,
      epoch: this.epoch,
      version: number,
      ...stateOf(opened.editor, doc),
      ...memory,
    });
  }
}

async function openState({ text, model }: DocumentState, number: number, open: OpenText): Promise<Version> {
  const opened = await open(text);
  return { number, opened, doc: readModel(opened.editor, model) };
}

export async function firstSnapshot(text: string, open: OpenText): Promise<Snapshot> {
  const opened = await open(text);
  const state = stateOf(opened.editor, opened.version);
  opened.close();
  return { format: 1, epoch: crypto.randomUUID(), version: 0, ...state, writers: [], withdrawn: [] };
}
