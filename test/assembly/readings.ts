/**
 * Reduces a publication to what a reader gets, so that two processors can be compared: the contents in order,
 * and for each topic its text in order, where each link leads, and its related links.
 *
 * The standard leaves some things to the processor, and they are left out on both sides: labels such as "Note:"
 * and "Figure 1.", footnote marks, how a syntax diagram or an object is drawn, the headings, descriptions and order
 * of related links, links to a parent or child, and the words of a link to a figure, a table or an element with no
 * title. A topic that is only a title counts in the contents alone. White space is not compared.
 */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parse } from "parse5";
import { SaxesParser } from "saxes";

/** For our output, so that generated words are gone and the parts can be told apart. */
export const PLAIN_CSS = `
  :before, :after { content: none !important }
  [class~="pr-d/syntaxdiagram"], [class~="topic/object"], [class~="topic/link"] > [class~="topic/desc"],
  [class~="topic/link"]:is([role="parent"], [role="child"]),
  [published-from="list"], [published-from="map"] > :not([class~="topic/title"], [class~="topic/topic"]) { display: none !important }
  [class~="topic/related-links"] { -tw-tag: aside }
  [class~="topic/topic"]:not([published-as]) { -tw-listed: false }`;

/** MathML's `mfenced` shows brackets and commas that are not in its text. */
function withFences(element) {
  if (!/(^|:)mfenced$/.test(element.name)) return element;
  const { open = "(", close = ")", separators = "," } = element.attributes;
  const items = elementsOf(element).flatMap((item, index) => (index > 0 ? [separators, item] : item));
  return Object.assign(element, { children: [open, ...items, close] });
}

function fromHtml(html) {
  const convert = (node, parent) => {
    if (node.nodeName === "#text") return node.value;
    const attributes = Object.fromEntries((node.attrs ?? []).map(({ name, value }) => [name, value]));
    const element = { name: node.nodeName, attributes, parent };
    element.children = (node.childNodes ?? []).map((child) => convert(child, element));
    return withFences(element);
  };
  return convert(
    parse(html.replace(/<(a|div|p|span|title|td|th|li|ul)\b([^<>]*)\/>/g, "<$1$2></$1>")),
    undefined,
  );
}

function fromXml(xml) {
  let open = { name: "#document", attributes: {}, children: [] };
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    const element = { name, attributes, children: [], parent: open };
    open.children.push(element);
    open = element;
  });
  parser.on("closetag", () => (open = withFences(open).parent));
  parser.on("text", (text) => open.children.push(text));
  parser.on("cdata", (text) => open.children.push(text));
  parser.write(xml).close();
  return open;
}

const elementsOf = (node) => node.children.filter((child) => typeof child !== "string");
const has = (node, pattern) => (node.attributes.class ?? "").split(" ").some((each) => pattern.test(each));
const closest = (node, test) => node && (test(node) ? node : closest(node.parent, test));
/** In order, and not inside those that `skips`. */
const within = (node, skips = () => false) =>
  elementsOf(node).flatMap((child) => (skips(child) ? [] : [child, ...within(child, skips)]));
const isWeb = (href) => /^[a-z]+:/i.test(href);

const OURS = {
  isTopic: (node) => node.name === "section" && !has(node, /^tw-made$/),
  isTitle: (node) => /^h\d$/.test(node.name),
  isHidden: (node) => node.name === "nav" || has(node, /^tw-(number|absent|note-reference|note-mark)$/),
  isRelated: (node) => node.name === "aside",
  isLink: (node) => node.name === "a" && node.attributes.href,
  isFloat: (node) => node.name === "figure",
};

const OT_HTML = {
  isTopic: (node) =>
    node.name === "body" ? !within(node).some((each) => has(each, /^nested0$/)) : has(node, /^nested\d$/),
  isTitle: OURS.isTitle,
  isHidden: (node) =>
    has(
      node,
      /^((?!section|win)\w+title|note__title|\w+--title-label|tasklabel|toc|[ou]lchildlink|parentlink|syntaxdiagram|chhead|prophead)$/,
    ) ||
    /color: maroon/.test(node.attributes.style) || // Its syntax diagram has no class.
    /^fn(src|targ)_/.test(node.attributes.name) ||
    (node.name === "strong" && has(node.parent, /^step$/)),
  isRelated: (node) => has(node, /^(related-links|prereqlinks)$/),
  isLink: OURS.isLink,
  isFloat: (node) => has(node, /^(fig|table)$/),
};

const OT_DITA = {
  isTopic: (node) => has(node, /^topic\/topic$/),
  isTitle: (node) => has(node, /^topic\/title$/),
  isHidden: (node) =>
    has(
      node,
      /^topic\/(prolog|titlealts|draft-comment|required-cleanup|indexterm|indextermref|data|alt|object)$|^(ditaot-d|pr-d\/syntaxdiagram)/,
    ) ||
    (has(node, /^topic\/desc$/) && has(node.parent, /^topic\/(xref|link)$/)) ||
    /^(parent|child)$/.test(node.attributes.role),
  isRelated: (node) => has(node, /^topic\/related-links$/),
  isNote: (node) => has(node, /^topic\/fn$/),
  isLink: (node) => node.attributes.href && !has(node, /^topic\/image$/),
  isFloat: (node) => has(node, /^topic\/(fig|table)$/),
};

/** `follow` gives the element that an address leads to, if any, and `unpublished` the title of one that it lacks. */
function reader(format, follow, unpublished = () => undefined) {
  const isApart = (node) =>
    format.isHidden(node) || format.isTopic(node) || format.isRelated(node) || format.isNote?.(node);
  const plain = (node) =>
    node.children
      .map((child) => (typeof child === "string" ? child : isApart(child) ? "" : plain(child)))
      .join("")
      .replace(/\s+/g, "");
  const titleOf = (topic) => plain(within(topic, isApart).find(format.isTitle) ?? { children: [] });

  function linkOf(node) {
    const { href } = node.attributes;
    const target = isWeb(href) ? undefined : follow(href, node);
    if (!target)
      return isWeb(href) ? `[${plain(node) || href}→${href}]` : plain(node) || (unpublished(href) ?? "");
    const topic = closest(target, format.isTopic);
    if (target === topic) return `[${plain(node) || titleOf(topic)}→${titleOf(topic)}]`;
    const hasTitle = !format.isFloat(target) && elementsOf(target).some(format.isTitle);
    return `[${hasTitle ? plain(node) : ""}→${titleOf(topic)}#${plain(target).slice(0, 20)}]`;
  }

  const textOf = (node) =>
    node.children
      .map((child) => {
        if (typeof child === "string") return child.replace(/\s+/g, "");
        return isApart(child) ? "" : format.isLink(child) ? linkOf(child) : textOf(child);
      })
      .join("");

  return {
    plain,
    titleOf,
    read(topic) {
      const lists = within(topic, format.isTopic).filter(format.isRelated);
      const related = lists
        .flatMap((list) => within(list, format.isHidden).filter(format.isLink))
        .map(linkOf);
      const notes = within(topic, (node) => format.isTopic(node) || format.isHidden(node)).filter((node) =>
        format.isNote?.(node),
      );
      const text = [topic, ...notes].map(textOf).join("");
      const toOthers = related.filter(
        (link) => link.startsWith("[") && !link.endsWith(`→${titleOf(topic)}]`),
      );
      const reading = [text, ...new Set(toOthers.sort())].join(" ");
      return { title: titleOf(topic), reading };
    },
  };
}

/** As deep as our contents go. */
const LEVELS = 3;

/** `others` are the titles of the further topics in an entry's file. */
const listed = (list, plain, others = () => [], depth = 0) =>
  elementsOf(list).flatMap((item) => {
    const isList = ({ name }) => name === "ul" || name === "ol";
    const title = plain({ children: item.children.filter((child) => !isList(child)) });
    const inner = elementsOf(item)
      .filter(isList)
      .flatMap((each) => listed(each, plain, others, depth + 1));
    return depth < LEVELS ? [...[title, ...others(item)].map((each) => `${depth} ${each}`), ...inner] : [];
  });

function distinct(topics, contents) {
  const isOnlyEntry = ({ title, reading }) =>
    reading === title && contents.some((entry) => entry.endsWith(` ${title}`));
  return [...new Set(topics.flatMap((topic) => (isOnlyEntry(topic) ? [] : topic.reading)))].sort();
}

/** The topic that an address of a page stands for, where DITA-OT's case has the source but not the page. */
function standIn(sources, href) {
  const name = basename(decodeURI(href.replace(/#.*/, ""))).replace(/\.\w+$/, "");
  const path = readdirSync(sources, { recursive: true }).find((each) =>
    [`${name}.dita`, `${name}.xml`].includes(basename(each)),
  );
  const title = path && /<(title|glossterm)>([^<]*)/.exec(readFileSync(join(sources, path), "utf8"))?.[2];
  return (
    title && {
      title: title.replace(/\s+/g, ""),
      topic: (name) =>
        within(fromHtml(`<${name} class="topic/topic"><h1 class="topic/title">${title}</h1>`)).findLast(
          (node) => node.name === name,
        ),
    }
  );
}

/** `absent` are the titles of topics that DITA-OT's case has no page for. */
export function ourReading(html, sources, absent) {
  const all = within(fromHtml(html));
  const follow = (href) =>
    all.find(({ attributes }) => `#${attributes.id}` === href) ??
    (href.endsWith(".html") ? standIn(sources, href)?.topic("section") : undefined);
  const { read, plain } = reader(OURS, follow);
  const contents = all.find(({ attributes }) => attributes.id === "contents");
  const isIndex = (list) => within(list).some(({ attributes }) => attributes.href === "#terms");
  const list = contents && elementsOf(contents).find((each) => each.name === "ol" && !isIndex(each));
  const topics = all
    .filter(OURS.isTopic)
    .slice(contents ? 1 : 0)
    .map(read);
  const entries = list ? listed(list, plain) : [];
  return {
    contents: entries,
    topics: distinct(
      topics.filter(({ title }) => !absent.has(title)),
      entries,
    ),
  };
}

/** Also gives `unlisted`, the files that DITA-OT wrote only because a link leads to them. */
export function theirReading(folder, sources, input) {
  const paths = readdirSync(folder, { recursive: true });
  const absent = new Map();
  const isHtml = paths.some((path) => path.endsWith(".html"));
  const format = isHtml ? OT_HTML : OT_DITA;
  const trees = new Map();
  function treeAt(path) {
    if (!trees.has(path) && /\.(html|dita|xml|ditamap)$/.test(path) && existsSync(join(folder, path)))
      trees.set(
        path,
        Object.assign((isHtml ? fromHtml : fromXml)(readFileSync(join(folder, path), "utf8")), { path }),
      );
    return trees.get(path);
  }
  const pathOf = (href, from) => {
    const { path } = closest(from, (node) => node.path);
    const name = decodeURI(href.replace(/#.*/, ""));
    const meant = name ? join(dirname(path), name) : path;
    // One case's map names its chunks without their folder.
    return paths.includes(meant)
      ? meant
      : (paths.find((each) => /chunk/.test(each) && basename(each) === basename(meant)) ?? meant);
  };
  function follow(href, from) {
    const tree = treeAt(pathOf(href, from));
    const isListed = () =>
      entries.some((entry) => pathOf(entry.attributes.href, entry) === pathOf(href, from));
    const source =
      !tree && (isHtml ? isListed() : from.attributes.scope === "peer") && standIn(sources, href);
    if (source && isHtml) absent.set(pathOf(href, from), source.title);
    if (source) return source.topic(isHtml ? "body" : "topic");
    let found = tree && within(tree).find(format.isTopic);
    for (const [index, id] of (href.split("#")[1]?.split("/") ?? []).entries())
      found = found && within(index > 0 ? found : tree).find(({ attributes }) => attributes.id === id);
    return found;
  }
  const { read, plain, titleOf } = reader(format, follow, (href) => standIn(sources, href)?.title);

  const index = paths.find((path) =>
    isHtml ? path.endsWith("index.html") : path.endsWith(".ditamap") && basename(path) === basename(input),
  );
  const map = index && treeAt(index);
  const isAway = (node) => has(node, /^map\/(reltable|topicmeta)$/);
  const entries = map ? within(map, isAway).filter(format.isLink) : [];
  const isResource = (node) =>
    closest(node, ({ attributes }) => attributes["processing-role"])?.attributes["processing-role"] ===
    "resource-only";
  const fileOf = (entry) =>
    [entry.attributes["copy-to"], entry.attributes.href]
      .map((href) => href && pathOf(href, entry))
      .find((path) => paths.includes(path));
  const placed = new Set(entries.flatMap((entry) => (!isResource(entry) && fileOf(entry)) || []));
  if (!map) placed.add(isHtml ? input.replace(/\.\w+$/, ".html") : input);
  const resources = entries.filter(isResource).map((entry) => pathOf(entry.attributes.href, entry));

  // A page of HTML is published. Of the DITA files, which include those that are only reused, a link must lead to it.
  const published = new Set(
    isHtml ? paths.filter((path) => path.endsWith(".html") && path !== index) : placed,
  );
  for (const path of published)
    for (const link of treeAt(path) ? within(treeAt(path)).filter(format.isLink) : []) {
      const other = pathOf(link.attributes.href, link);
      if (treeAt(other) && other !== index && !resources.includes(other)) published.add(other);
    }
  const topics = [...published].flatMap((path) =>
    treeAt(path) ? within(treeAt(path)).filter(format.isTopic) : [],
  );

  const outline = (node, depth) =>
    elementsOf(node).flatMap((entry) => {
      if (isAway(entry)) return [];
      const { href, navtitle, locktitle, toc } = entry.attributes;
      const written = within(elementsOf(entry).find(isAway) ?? { children: [] }).find((each) =>
        has(each, /^topic\/navtitle$/),
      );
      const topic = href && follow(href, entry);
      const attribute = navtitle?.replace(/\s+/g, "");
      const title = written
        ? plain(written)
        : (locktitle === "yes" && attribute) || (topic ? titleOf(topic) : attribute);
      const isListed =
        title &&
        has(entry, /^map\/topicref$/) &&
        !has(entry, /topicgroup$/) &&
        toc !== "no" &&
        !isResource(entry);
      return isListed
        ? [...(depth < LEVELS ? [`${depth} ${title}`] : []), ...outline(entry, depth + 1)]
        : outline(entry, depth);
    });
  const list = map && isHtml && within(map).find(({ name }) => name === "ul");
  function others(item) {
    const link = elementsOf(item).find(format.isLink);
    const first = link && follow(link.attributes.href, link);
    return first && has(first, /^nested0$/)
      ? elementsOf(first.parent).filter(format.isTopic).slice(1).map(titleOf)
      : [];
  }
  const contents = list ? listed(list, plain, others) : map ? outline(map, 0) : [];
  const readings = distinct(topics.map(read), contents);
  const unlisted = [...published].filter((path) => !placed.has(path) && treeAt(path));
  return { contents, topics: readings, unlisted, absent: new Set(absent.values()) };
}
