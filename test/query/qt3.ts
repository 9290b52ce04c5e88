/** A driver for the catalog of the W3C's QT3 tests. `scripts/qt3.js` runs it. */
import { readFileSync } from "node:fs";
import { FileCache, serialize, stringOf, withFiles, XPath, XPathError } from "../../src/query/index.ts";
import { decodeText, decodeXml, readTree, ResourceError } from "../../src/xml/index.ts";

const read = (url) => readFileSync(new URL(url));
const treeAt = (url) => readTree(decodeXml(read(url)).text, { url });
const all = (parent, name) =>
  parent.children.filter((each) => each.tag && (!name || each.tag.localName === name));
const get = (element, name) => element?.tag.attributes.find((each) => each.name === name)?.value;
const fileOf = (element) => get(element, "file") && new URL(get(element, "file"), element.url).href;
const textOf = (element) =>
  fileOf(element) ? decodeText(read(fileOf(element))).text : element.children.join("");

/** A test that wants one of the others is for a processor that differs from this one by right. */
const SETTINGS = {
  "xml-version": /^1\.0(:5\+)?$/,
  "xsd-version": /^1\.1$/,
  "default-language": /^en$/,
  "unicode-version": /^$/,
  feature: /^(?!staticTyping|xpath-1.0)/,
};
/** Tests that need these are run, and fail. Those that need them to be absent apply. */
const LACKING = /^(fn-transform|fn-load-xquery|FULLY-NORMALIZED|remote_http|CB$|xib$)/;
/** The suite's guide lets a driver put a collation of its own in place of this one. */
const CASE_BLIND = [
  "http://www.w3.org/2010/09/qt-fots-catalog/collation/caseblind",
  "http://www.w3.org/2013/collation/UCA?strength=secondary",
];

function whyLeftOut(dependencies, environment) {
  const valueOf = (type) =>
    dependencies.filter((each) => get(each, "type") === type).map((each) => get(each, "value"));
  if (!/XP(20\+|30\+|31)/.test(valueOf("spec").at(-1) ?? "XP31")) return "not for XPath 3.1";
  const isValidated =
    all(environment, "schema").length > 0 ||
    all(environment, "source").some((each) => get(each, "validation"));
  if (isValidated || valueOf("feature").some((value) => /^(schema|typedData)/.test(value)))
    return "schema-aware";
  const applies = (each) => {
    const [type, value] = [get(each, "type"), get(each, "value")];
    if (get(each, "satisfied") === "false") return LACKING.test(value);
    return (
      value === "xpath-1.0-compatibility" || value.split(" ").some((one) => SETTINGS[type]?.test(one) ?? true)
    );
  };
  return dependencies.every(applies) ? undefined : "for another configuration";
}

function filesFor(environment) {
  const mapped = new Map(
    [...all(environment, "source"), ...all(environment, "resource")].map((each) => [
      get(each, "uri") && new URL(get(each, "uri"), each.url).href,
      fileOf(each),
    ]),
  );
  const load = async ({ href, base }) => {
    const url = new URL(href, base).href;
    try {
      return { url, bytes: read(mapped.get(url) ?? url) };
    } catch {
      throw new ResourceError("missing", "There is no such file.");
    }
  };
  const list = async (folder) => {
    const collection = all(environment, "collection").find((each) => get(each, "uri") === folder);
    return collection && all(collection, "source").map(fileOf);
  };
  return new FileCache({ load, list });
}

const sharedFiles = new Map();

async function setUp(environment, dependencies, setUrl) {
  if (!sharedFiles.has(environment)) sharedFiles.set(environment, filesFor(environment));
  const files = sharedFiles.get(environment);
  const variables = new Map();
  const namespaces = new Map(
    all(environment, "namespace").map((each) => [get(each, "prefix"), get(each, "uri")]),
  );
  const base = get(all(environment, "static-base-uri")[0], "uri") ?? setUrl;
  const formatName = (each) =>
    (get(each, "name") ?? "").replace(/^(\w+):/, (_, prefix) => `Q{${each.scope[prefix]}}`);
  const options = {
    namespaceOf: (prefix) => namespaces.get(prefix),
    hasVariable: (name) => variables.has(name),
    baseUrl: base === "#UNDEFINED" ? undefined : base,
    isVersion1: dependencies.some(
      (each) => get(each, "value") === "xpath-1.0-compatibility" && get(each, "satisfied") !== "false",
    ),
    decimalFormats: new Map(
      all(environment, "decimal-format").map((each) => [
        formatName(each),
        Object.fromEntries(each.tag.attributes.map(({ name, value }) => [name, value])),
      ]),
    ),
  };
  const dynamic = { files, variable: (name) => variables.get(name) };
  let context;
  const evaluate = (text) =>
    withFiles(() => new XPath(text.replaceAll(...CASE_BLIND), options).evaluate(context, dynamic));
  for (const source of all(environment, "source").filter((each) => get(each, "role"))) {
    const document = await withFiles(() =>
      files.document(new URL(get(source, "uri") ?? fileOf(source), source.url).href),
    );
    if (get(source, "role") === ".") context = document;
    else variables.set(get(source, "role").slice(1), [document]);
  }
  for (const each of all(environment, "param"))
    variables.set(get(each, "name"), await evaluate(get(each, "select") ?? "()"));
  for (const each of all(environment, "context-item")) [context] = await evaluate(get(each, "select"));
  return { evaluate, variables };
}

/** For each kind of assertion, an XPath that is true of a right `$result`. `$text` is the assertion's own. */
const CONDITIONS = {
  assert: (text) => `boolean((${text}))`,
  "assert-true": () => "$result instance of xs:boolean and $result",
  "assert-false": () => "$result instance of xs:boolean and not($result)",
  "assert-empty": () => "empty($result)",
  "assert-count": (text) => `count($result) = ${text}`,
  "assert-type": (text) => `$result instance of ${text}`,
  "assert-eq": (text) =>
    `let $e := (${text}) return count($result) = 1 and ($result = $e or $result != $result and $e != $e)`,
  "assert-deep-eq": (text) => `deep-equal($result, (${text}))`,
  "assert-permutation": (text) =>
    `let $e := (${text}) return count($e) = count($result) and (every $x in $e satisfies count($e[deep-equal(., $x)]) = count($result[deep-equal(., $x)]))`,
  "assert-xml": () => "deep-equal(parse-xml-fragment(serialize($result)), parse-xml-fragment($text))",
  "assert-string-value": (_, assertion) =>
    /true|1/.test(get(assertion, "normalize-space"))
      ? "normalize-space(string-join($result ! string(), ' ')) eq normalize-space($text)"
      : "string-join($result ! string(), ' ') eq $text",
};

/** An error must have the code that the test names. */
async function holds(assertion, outcome, run) {
  const { localName } = assertion.tag;
  if (/^(any-of|all-of|not)$/.test(localName)) {
    const verdicts = [];
    for (const each of all(assertion)) verdicts.push(await holds(each, outcome, run));
    return localName === "any-of"
      ? verdicts.includes(true)
      : localName === "all-of"
        ? !verdicts.includes(false)
        : !verdicts[0];
  }
  if (localName === "error")
    return !!outcome.error && ["*", outcome.error.code].includes(get(assertion, "code").replace(/.*\}/, ""));
  if (outcome.error || !CONDITIONS[localName]) return false;
  const text = textOf(assertion);
  run.variables
    .set("result", outcome.result)
    .set("text", [localName === "assert-xml" ? text.replace(/^<\?xml .*?\?>\s*/, "") : text]);
  return run.evaluate(CONDITIONS[localName](text, assertion)).then(
    ([verdict]) => verdict === true,
    () => false,
  );
}

function shown(items) {
  try {
    return items.map((item) => (item.hasContent ? serialize([item]) : stringOf(item))).join(" ");
  } catch {
    return "a value that has no text";
  }
}

async function failureOf(testCase, environment, dependencies) {
  const [test, [expected]] = [textOf(all(testCase, "test")[0]), all(all(testCase, "result")[0])];
  const brief = (text) => text.replace(/\s+/g, " ").slice(0, 160);
  try {
    const run = await setUp(environment, dependencies, testCase.url);
    const outcome = await run.evaluate(test).then(
      (result) => ({ result }),
      (error) => (error instanceof XPathError ? { error } : Promise.reject(error)),
    );
    if (await holds(expected, outcome, run)) return undefined;
    const got = outcome.error
      ? `${outcome.error.code} ${outcome.error.cause.message}`
      : shown(outcome.result);
    const wanted = [expected, ...all(expected)].map(
      (each) =>
        `${each.tag.localName} ${get(each, "code") ?? (all(each).length > 0 ? "" : each.children.join(""))}`,
    );
    return `${brief(test)} GAVE ${brief(got)} NOT ${brief(wanted.join(" "))}`;
  } catch (error) {
    return `${brief(test)} THREW ${brief(String(error.stack))}`;
  }
}

export async function runSuite(catalogUrl, groups, pattern) {
  // Tests of trace() write there.
  console.error = () => {};
  const catalog = treeAt(catalogUrl);
  const results = [];
  for (const entry of all(catalog, "test-set").filter((each) =>
    groups.includes(get(each, "file").split("/")[0]),
  )) {
    const set = treeAt(fileOf(entry));
    const environments = [...all(set, "environment"), ...all(catalog, "environment")];
    for (const testCase of all(set, "test-case").filter((each) => pattern.test(get(each, "name")))) {
      const [own] = all(testCase, "environment");
      const environment =
        own && !get(own, "ref")
          ? own
          : environments.find((each) => get(each, "name") === (get(own, "ref") ?? "empty"));
      const dependencies = [...all(set, "dependency"), ...all(testCase, "dependency")];
      const leftOut = whyLeftOut(dependencies, environment);
      const failure = leftOut ? undefined : await failureOf(testCase, environment, dependencies);
      results.push({ set: get(set, "name"), name: get(testCase, "name"), leftOut, failure });
    }
  }
  return results;
}
