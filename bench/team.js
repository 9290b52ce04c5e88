// People on a team's server. Each is a bare socket that types as a page does: one submission at a time.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";
import { Missing } from "./contest.js";
import { importFromTests } from "./lab.js";

const SENTENCE =
  "Fill the kettle to the mark, close the lid, and press the switch until its light comes on. ";
const PARAGRAPHS = 50;
const PARAGRAPH = SENTENCE.repeat(2);

/** About 10 kB. */
const TOPIC = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE topic PUBLIC "-//OASIS//DTD DITA Topic//EN" "topic.dtd">
<topic id="t">
  <title>T</title>
  <body>
${`    <p>${PARAGRAPH}</p>\n`.repeat(PARAGRAPHS)}  </body>
</topic>
`;

/** The position at which the first paragraph's text starts. */
const FIRST_TEXT = 6;

class Typist {
  #waiting = [];
  #serial = 0;
  #isUnderWay = false;

  /** `pressedAt` has, by writer and serial, when the keys of each submission were pressed. */
  constructor(url, path, paragraph, pressedAt, delays) {
    const { host, searchParams } = new URL(url);
    this.path = path;
    this.pos = FIRST_TEXT + paragraph * (PARAGRAPH.length + 2);
    this.pressedAt = pressedAt;
    this.socket = new WebSocket(`ws://${host}/api/sync`, {
      headers: { Authorization: `Bearer ${searchParams.get("token")}` },
    });
    this.socket.on("message", (data) => this.#receive(JSON.parse(data), delays));
    this.joined = once(this.socket, "joined");
  }

  press() {
    this.#waiting.push(performance.now());
    this.#submit();
  }

  get isConfirmed() {
    return !this.#isUnderWay;
  }

  #receive(message, delays) {
    const { path, socket } = this;
    if (message.type === "welcome")
      socket.send(JSON.stringify({ type: "join", path, client: crypto.randomUUID() }));
    if (["closed", "rejoin", "refused"].includes(message.type)) throw new Error(JSON.stringify(message));
    if (message.type === "joined") {
      ({ version: this.version, writer: this.writer } = message);
      socket.emit("joined");
    }
    for (const { version, writer, serial, refused, edits } of message.commits ?? []) {
      if (refused) throw new Error(refused[0].reason);
      this.version = version;
      for (const { from, content } of edits.flatMap(({ primitives }) => primitives))
        if (writer === this.writer || from < this.pos) this.pos += content.join("").length;
      if (writer === this.writer) this.#isUnderWay = false;
      else
        for (const time of this.pressedAt.get(`${writer} ${serial}`) ?? [])
          delays.push(performance.now() - time);
    }
    this.#submit();
  }

  #submit() {
    if (this.#isUnderWay || this.#waiting.length === 0) return;
    const { path, version, pos } = this;
    const [keys, serial] = [this.#waiting.splice(0), ++this.#serial];
    this.#isUnderWay = true;
    this.pressedAt.set(`${this.writer} ${serial}`, keys);
    const edits = keys.map((_, index) => ({
      version: 1,
      seed: serial,
      growth: 1,
      primitives: [{ op: "text", pos: pos + index, text: "a" }],
    }));
    const selected = { anchor: pos + keys.length, head: pos + keys.length };
    this.socket.send(JSON.stringify({ type: "submit", path, serial, version, edits, selected }));
  }
}

/** A server with so many people, spread evenly over so many topics. */
export async function crowd(people, topics) {
  const paths = Array.from({ length: topics }, (_, index) => `topic-${index}.dita`);
  const { startTeam } = await importFromTests("e2e/support/team.ts");
  const team = await startTeam(Object.fromEntries(paths.map((path) => [path, TOPIC])));
  const [typists, pressedAt, delays] = [[], new Map(), []];
  for (let index = 0; index < people; index++) {
    const { url } = await team.invite({ name: `Writer ${index}`, role: "editor" });
    typists.push(new Typist(url, paths[index % topics], Math.floor(index / topics), pressedAt, delays));
    await typists.at(-1).joined;
  }
  let [keys, lastKeyAt] = [0, 0];
  return {
    team,
    /** Everyone types at their own uneven pace. Resolves to how long each key took to reach each of the others. */
    async type(seconds, keysPerSecond, signal) {
      const end = performance.now() + 1000 * seconds;
      async function work(typist) {
        const gap = (least) => (1000 * (least + Math.random())) / keysPerSecond;
        for (let pause = gap(0); performance.now() + pause < end && !signal?.aborted; pause = gap(0.5)) {
          await sleep(pause);
          typist.press();
          keys++;
        }
      }
      await Promise.all(typists.map(work));
      lastKeyAt = performance.now();
      while (!typists.every(({ isConfirmed }) => isConfirmed)) await sleep(10);
      return delays.splice(0);
    },
    get keys() {
      return keys;
    },
    /** Resolves to the time from the last key until the files have every one, in milliseconds. */
    async saved() {
      const missing = () =>
        keys - paths.reduce((sum, path) => sum + team.read(path).length - TOPIC.length, 0);
      while (missing() > 0 && performance.now() - lastKeyAt < 30_000) await sleep(50);
      if (missing() !== 0) throw new Error(`The files are ${missing()} keys short.`);
      return performance.now() - lastKeyAt;
    },
    async stop() {
      for (const { socket } of typists) socket.terminate();
      await team.stop();
    },
  };
}

/** So many samples at most are kept of a turn, evenly spread. */
const MOST_SAMPLES = 5000;

export const typingTogether = (people) => ({
  label: `${people} people`,
  async *turns() {
    const room = await crowd(people, 1);
    try {
      // Both servers take as many keys before they are measured.
      await room.type(3, 500 / people);
      for (;;) {
        const delays = await room.type(4, 5);
        await room.saved();
        yield delays.filter((_, index) => index % Math.ceil(delays.length / MOST_SAMPLES) === 0);
      }
    } finally {
      await room.stop();
    }
  },
});

let load;

/** 500 people in 250 topics, each pressing a key a second. It is run once, for all the rows that tell of it. */
export const underLoad = () =>
  (load ??= (async () => {
    if (!existsSync("/proc/self/status")) throw new Missing("Linux, whose /proc tells of a process.");
    const room = await crowd(500, 250);
    const proc = (file) => readFileSync(`/proc/${room.team.pid}/${file}`, "utf8");
    const usedMs = () =>
      10 *
      proc("stat")
        .split(" ")
        .slice(13, 15)
        .reduce((sum, ticks) => sum + Number(ticks), 0);
    try {
      await room.type(5, 1);
      const [usedBefore, keysBefore] = [usedMs(), room.keys];
      const delays = await room.type(15, 1);
      const used = usedMs() - usedBefore;
      return {
        delays,
        msPerKey: used / (room.keys - keysBefore),
        savedAfterMs: await room.saved(),
        megabytes: Number(/VmHWM:\s*(\d+)/.exec(proc("status"))[1]) / 1000,
      };
    } finally {
      await room.stop();
    }
  })());
