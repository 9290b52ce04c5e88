/** A small project on disk that changes at random, with every way in which one file can bear on another. */
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { canonicalUrl } from "../../src/base/index.ts";
import { FileStore, openProject } from "../../src/node/index.ts";
import { diskHost } from "../../src/node/project-index/disk-host.ts";
import { ProjectIndex } from "../../src/project-index/index.ts";
import { catalogOf, folderWith } from "../node/support.ts";
import { docbook, keyword, map, topic } from "../references/documents.ts";
import { seededRandom } from "../support/seeded-random.ts";

/** Of one length, so that one can take another's place and leave a file's size as it was. */
export const WORDS = [
  "kites",
  "winds",
  "spool",
  "frame",
  "sails",
  "knots",
  "tails",
  "cloud",
  "gusts",
  "reels",
];
export const KEYS = ["product", "vendor", "intro", "library", "extra"];
export const IDS = ["alpha", "bravo", "delta", "hotel"];
const NAMES = [
  "apple",
  "birch",
  "cedar",
  "daisy",
  "elder",
  "ferns",
  "gorse",
  "hazel",
  "juniper",
  "larch",
  "maple",
];
export const TOPICS = [...NAMES, "oak tree"].map((name, index) => `${index % 3 ? "" : "sub/"}${name}.dita`);

const escaped = (xml) => xml.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

function writers({ pick, chance, below }) {
  const some = (most, make) => Array.from({ length: below(most + 1) }, make).join("");
  const to = (from, target) => encodeURI((from.includes("/") ? "../" : "") + target);
  const word = () => pick(WORDS);
  const split = (between) => word().replace(/^../, (start) => start + between);
  const element = (from) => `${to(from, pick(TOPICS))}#top/${pick(IDS)}`;
  const inline = (from) =>
    pick([
      () => `${word()}\n   ${word()}`,
      () => `<b>${split("</b><i>")}</i>`,
      () => split("<?oxy_comment_start author='a' comment='c'?>") + "<?oxy_comment_end?>",
      () => word().replace(/^./, (first) => `&#${first.charCodeAt(0)};`),
      () => `<![CDATA[${split("]]>")}`,
      () => `<!--${word()}--><ph outputclass="${word()}">${word().toUpperCase()}</ph>`,
      () => `<keyword keyref="${pick(["", "", "part."])}${pick(KEYS)}"/>`,
      () => `<xref keyref="${pick(KEYS)}${pick(["", `/${pick(IDS)}`])}"/>`,
      () => `<xref href="${chance(0.5) ? element(from) : to(from, pick([...TOPICS, "notes.md"]))}"/>`,
      () =>
        chance(0.3)
          ? `<?oxy_delete author="a" content="${escaped(`<xref href="${element(from)}"/>`)}"?>`
          : "",
      () => (chance(0.3) ? `<image href="${to(from, "kite.png")}"/>` : ""),
    ])();
  const reuse = (from) =>
    pick([
      () => `<p conref="${element(from)}"/>`,
      () => `<p conkeyref="${pick(KEYS)}/${pick(IDS)}"/>`,
      () => `<p conref="${to(from, "old.dita")}#top/${pick(IDS)}"/>`,
      () => (chance(0.3) ? `<p conaction="pushreplace" conref="${element(from)}">${inline(from)}</p>` : ""),
      () => (chance(0.3) ? "<wrong/>" : ""),
    ])();
  const condition = () => (chance(0.15) ? ` audience="${pick(["staff", "staff", "Staff", "user"])}"` : "");

  function topicAt(path) {
    const paragraphs = IDS.filter(() => chance(0.4)).map(
      (id) => `<p id="${id}"${condition()}>${inline(path)}</p>`,
    );
    const body = paragraphs.join("\n") + (chance(0.4) ? reuse(path) : "");
    const text = topic("top", body, chance(0.2) ? `${word()} <keyword keyref="product"/>` : word());
    if (chance(0.04)) return text.replace("</title>", "");
    if (!chance(0.08)) return text;
    const subset = ` [<!ENTITY % all SYSTEM "${to(path, "words.ent")}"> %all;]>`;
    return text.replace('.dtd">', `.dtd"${subset}`).replace("<body>", "<body><p>&said;</p>");
  }

  const entry = (from) =>
    pick([
      () => `<topicref href="${to(from, pick(TOPICS))}"${condition()}/>`,
      () => `<topicref href="${to(from, pick(TOPICS))}" keys="${pick(KEYS)}"/>`,
      () =>
        `<topicref keyscope="part" href="${to(from, pick(TOPICS))}">${keyword(pick(KEYS), word())}</topicref>`,
      () => `<keydef keys="${pick(KEYS)}" href="${to(from, pick(TOPICS))}"/>`,
      () => `<keydef keys="${pick(KEYS)}" keyref="${pick(KEYS)}"/>`,
      () => keyword(pick(KEYS), word()),
      () => (chance(0.4) ? `<topicref href="${to(from, "notes.md")}" format="markdown"/>` : ""),
    ])();
  const mapAt = (path, more = "") => map(entry(path) + some(7, () => entry(path)) + more);
  const paragraphs = () =>
    some(2, () => `<para xml:id="${pick(IDS)}">${word()} <xref linkend="${pick(IDS)}"/></para>`);
  const chapter = () => docbook("chapter", `<title>${word()}</title><para/>${paragraphs()}`);

  return {
    ...Object.fromEntries(TOPICS.map((path) => [path, () => topicAt(path)])),
    "main.ditamap": () => mapAt("main.ditamap", chance(0.7) ? '<mapref href="sub/inner.ditamap"/>' : ""),
    "other.xml": () => mapAt("other.xml"),
    "sub/inner.ditamap": () => mapAt("sub/inner.ditamap"),
    "notes.md": () => `# ${word()}\n\nSee [it](${element("notes.md")}) and [${pick(KEYS)}].\n`,
    "words.ent": () => `<!ENTITY said "${word()} <keyword keyref='${pick(KEYS)}'/>">`,
    "kite.png": word,
    "book/book.xml": () =>
      docbook(
        "book",
        `<title>${word()}</title>${some(2, (_, at) => `<xi:include href="chapter${at}.xml"/>`)}`,
      ),
    "book/chapter0.xml": chapter,
    "book/chapter1.xml": chapter,
  };
}

export async function randomProject(seed, extra = {}) {
  const random = seededRandom(seed);
  const makers = writers(random);
  const at = folderWith({
    ...Object.fromEntries(Object.entries(makers).map(([path, make]) => [path, make()])),
    "catalog.xml": catalogOf(`<uriSuffix uriSuffix="/old.dita" uri="${TOPICS[1]}"/>`),
    "tagwright.json": JSON.stringify({ catalogs: ["catalog.xml"] }),
    ...extra,
  });
  const cache = folderWith({})("cache");
  const start = () => new ProjectIndex(diskHost(at(), cache));
  let index = start();
  const urlOf = (path) => canonicalUrl(pathToFileURL(at(path)).href);

  function changeFile(path) {
    const file = at(path);
    if (existsSync(file) && random.chance(0.1)) return rmSync(file);
    mkdirSync(dirname(file), { recursive: true });
    if (!existsSync(file) || random.chance(0.6)) return writeFileSync(file, makers[path]());
    // As an archive or a copying tool can leave it: with the same size and the same time.
    const time = new Date(2020, 0, 1);
    const wasOld = statSync(file).mtimeMs === time.getTime();
    const swap = (names) => [new RegExp(names.join("|"), "g"), () => random.pick(names)];
    const text = readFileSync(file, "utf8");
    writeFileSync(
      file,
      wasOld || random.chance(0.5) ? text.replace(...swap(WORDS)).replace(...swap(IDS)) : text,
    );
    utimesSync(file, time, time);
  }

  for (const path of Object.keys(makers)) utimesSync(at(path), new Date(2020, 0, 1), new Date(2020, 0, 1));
  return {
    random,
    at,
    urlOf,
    paths: Object.keys(makers),
    load: (await openProject(at())).load,
    changeFile,
    /** A file that has only just changed is never trusted to its stamp, which would leave the stamps untested. */
    settle: () => sleep(35),
    async restart() {
      await index.store();
      if (existsSync(cache) && random.chance(0.3)) {
        const bytes = readFileSync(cache);
        bytes[random.below(bytes.length)] ^= 1;
        writeFileSync(cache, random.chance(0.5) ? bytes : bytes.subarray(0, random.below(bytes.length)));
      }
      index = start();
    },
    /** By path. */
    async ask(question) {
      const paths = await new FileStore(at()).listFiles();
      const answers = JSON.parse(JSON.stringify(await index.ask(paths, question)));
      return new Map(paths.map((path, at) => [path, answers[at]]));
    },
  };
}
