/** Authorities and clients with no sockets. Messages wait, as JSON, until a test delivers them. */
import { parseDocument } from "../../src/framework/index.ts";
import { Authority, Client, MemoryLog } from "../../src/sync/index.ts";

const asJson = (value) => JSON.parse(JSON.stringify(value));
export const settled = () => new Promise((resolve) => setImmediate(resolve));

/** 2 January 2031, 03:04:05 UTC, which no client's clock says. */
export const SERVER_TIME = Date.UTC(2031, 0, 2, 3, 4, 5);

export class Network {
  log = new MemoryLog();
  authorities = [];
  writers = [];
  /** Every commit that the log has taken, compacted or not. */
  commits = [];
  errors = [];
  time = SERVER_TIME;
  /** Set to "before" or "after" to make the next append fail, without or with effect. */
  failure;

  /** `options.open` takes a text, and the name of the writer whose copy it is to be. */
  constructor(source, options = {}) {
    Object.assign(this, { source, options });
    const append = this.log.append.bind(this.log);
    this.log.append = async (commits) => {
      const { failure } = this;
      this.failure = undefined;
      const isTaken = failure !== "before" && (await append(commits));
      if (isTaken) this.commits.push(...asJson(commits));
      if (failure) throw new Error("The database is away.");
      return isTaken;
    };
  }

  static async start(source, options) {
    const network = new Network(source, options);
    await network.startAuthority(0);
    return network;
  }

  get authority() {
    return this.authorities[0];
  }

  /** Takes the place of the one at that index, which hears no more. */
  async startAuthority(index) {
    for (const writer of this.writers) if (writer.authority === this.authorities[index]) writer.disconnect();
    this.authorities[index] = await Authority.open({
      path: "topic.xml",
      log: this.log,
      initialText: async () => this.source,
      open: (text) => this.options.open?.(text) ?? parseDocument(text),
      now: () => this.time,
      onError: (error) => error.message === "The database is away." || this.errors.push(error),
      onCarets: (carets) => {
        for (const other of this.authorities)
          if (other !== this.authorities[index]) other.hearCarets(asJson(carets));
      },
      compactEvery: this.options.compactEvery,
    });
  }

  async join(name, role = "editor", authority = this.authority) {
    const writer = new Writer(this, { id: name.toLowerCase(), name, role });
    this.writers.push(writer);
    await writer.load();
    writer.connect(authority);
    await this.flush([writer]);
    return writer;
  }

  /** Delivers everything, to the writers in their order, until nothing is under way. */
  async flush(writers = this.writers) {
    for (let isQuiet = false; !isQuiet;) {
      await settled();
      for (const writer of writers) while (writer.up.length > 0) await writer.deliverUp();
      for (const authority of this.authorities) await authority.catchUp();
      isQuiet = writers.every(({ down }) => down.length === 0);
      for (const writer of writers) while (writer.down.length > 0) writer.deliverDown();
    }
  }
}

export class Writer {
  up = [];
  down = [];
  refusals = [];

  constructor(network, person) {
    Object.assign(this, { network, person });
  }

  get doc() {
    return this.client.doc;
  }

  /** As a page does on loading: from the file as it once was, and from what it has stored. */
  async load() {
    const stored = this.client?.store();
    const tracking = this.client?.doc.review.tracking;
    this.disconnect();
    this.client?.end("The page has gone.", false);
    const { source, options } = this.network;
    const doc = await (options.open?.(source, this.person.name) ?? parseDocument(source));
    doc.review.tracking = tracking ?? false;
    doc.editor.warn = (message) => message.includes("fetched again") && this.network.errors.push(message);
    const onRefusal = (refusal) => this.refusals.push(refusal);
    this.client = new Client(doc, { person: this.person, stored: stored && asJson(stored), onRefusal });
  }

  connect(authority = this.network.authority) {
    this.disconnect();
    const { up, down } = this;
    this.authority = authority;
    this.member = authority.connect(this.person, (message) => down.push(asJson(message)));
    this.client.connect((message) => up.push(asJson({ ...message, path: "topic.xml" })));
  }

  disconnect() {
    this.member?.close();
    this.client?.connect(undefined);
    Object.assign(this, { up: [], down: [], member: undefined, authority: undefined });
  }

  deliverUp() {
    return this.member.receive(this.up.shift());
  }

  deliverDown() {
    this.client.receive(this.down.shift());
  }

  /** Selects the first such text, or with a `|` in it puts the caret there. */
  select(text) {
    const start = this.doc.controller.getContentCharSequence().indexOf(text.replace("|", ""));
    if (start < 0) throw new Error(`There is no “${text}”.`);
    if (text.includes("|")) this.doc.select(start + text.indexOf("|"));
    else this.doc.select(start, start + text.length);
    return this.doc;
  }
}
