import { spawn } from "node:child_process";
import { once } from "node:events";
import { cp, mkdtemp, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { repeating } from "../contest.js";
import { COMMAND } from "../lab.js";
import { generatedMap } from "../maps.js";
import { timeProcess } from "../programs.js";

const EDITS_PER_TURN = 9;

const map = generatedMap(3000);
const flagsFor = (path, output) => [COMMAND, "publish", path, "--to", "html", "-o", output];

/** From the saving of a topic to the line which says that its site is written. */
async function* editing() {
  const folder = `${dirname(await map.path())}-watched`;
  await cp(dirname(await map.path()), folder, {
    recursive: true,
    filter: (path) => !/site[^/]*$|\.pdf$/.test(path),
  });
  const flags = [...flagsFor(join(folder, "main.ditamap"), join(folder, "site")), "--watch"];
  const child = spawn(process.execPath, flags, { stdio: ["ignore", "pipe", "inherit"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function until(start) {
    for (let line; !(line = await lines.next()).value?.startsWith(start);)
      if (line.done) throw new Error("The command has ended.");
  }
  try {
    await until("Watching");
    for (let number = 1; ;) {
      const samples = [];
      for (; samples.length < EDITS_PER_TURN; number += 37) {
        const path = join(folder, `t${number}.dita`);
        const edited = (await readFile(path, "utf8")).replace(" flies", ` flies at height${number}`);
        const start = performance.now();
        await writeFile(path, edited);
        await until("Published");
        samples.push(performance.now() - start);
        if (!(await readFile(join(folder, `site/t${number}.html`), "utf8")).includes(`height${number}`))
          throw new Error("The edit is not in the site.");
      }
      yield samples;
    }
  } finally {
    if (child.kill("SIGINT")) await once(child, "close");
  }
}

const building = async () =>
  timeProcess(
    process.execPath,
    flagsFor(await map.path(), await mkdtemp(join(dirname(await map.path()), "site-"))),
    [0],
  );

export default {
  title: "With --watch, one edit in 3,000 topics",
  shapes: [],
  mostRounds: 2,
  contenders: () => ({
    edit: { label: "one edit", turns: editing },
    full: repeating("a full build", building),
  }),
  targets: [{ of: "edit", against: "full", faster: 20 }],
};
