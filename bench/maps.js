// Generated DITA maps, for the rows that measure publications.
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { importFromTests, server } from "./lab.js";

const TOPICS_PER_CHAPTER = 50;

const doctype = (name, title) =>
  `<!DOCTYPE ${name} PUBLIC "-//OASIS//DTD DITA ${title}//EN" "${name}.dtd">\n`;

/** Each topic uses a key, reuses a note and links to the next topic. */
const topic = (
  number,
  count,
) => `${doctype("topic", "Topic")}<topic id="t${number}"><title>Topic ${number}</title><body>
<p>P${number} flies <keyword keyref="product"/>. See <xref keyref="k${(number + 1) % count}"/>.</p>
<note conref="shared.dita#shared/wind"/>${"<p>A kite rises in a <b>steady</b> wind.</p>".repeat(8)}</body></topic>`;

async function write(root, count) {
  const folder = join(root, `map-${count}`);
  await mkdir(folder);
  let entries = "";
  for (let number = 0; number < count; number++) {
    await writeFile(join(folder, `t${number}.dita`), topic(number, count));
    const place = number % TOPICS_PER_CHAPTER;
    entries += `<topicref keys="k${number}" href="t${number}.dita"${place === 0 ? "" : "/"}>\n`;
    if (place === TOPICS_PER_CHAPTER - 1) entries += "</topicref>\n";
  }
  const shared =
    '<topic id="shared"><title>Shared</title><body><note id="wind">Mind the wind.</note></body></topic>';
  const product =
    '<keydef keys="product"><topicmeta><keywords><keyword>Kite</keyword></keywords></topicmeta></keydef>';
  await writeFile(join(folder, "shared.dita"), doctype("topic", "Topic") + shared);
  await writeFile(join(folder, "main.ditamap"), `${doctype("map", "Map")}<map>${product}\n${entries}</map>`);
  return folder;
}

const folders = new Map();

/** A map of so many topics, written when first wanted. `first` is its first topic, as a document to open. */
export function generatedMap(count) {
  const label = `${count.toLocaleString("en")} topics`;
  const folder = () =>
    folders.get(count) ??
    folders
      .set(
        count,
        server().then(({ root }) => write(root, count)),
      )
      .get(count);
  return {
    label,
    path: async () => join(await folder(), "main.ditamap"),
    first: { name: `map-${count}/t0.dita`, label, path: folder, landmark: /P0 flies/g },
  };
}

/** The built command, serving a project that holds such a map and nothing else. `first` names its first topic. */
export async function serveMap(count) {
  const own = await (await importFromTests("e2e/support/server.ts")).startServer({});
  await write(own.root, count);
  return Object.assign(own, { first: `map-${count}/t0.dita` });
}
