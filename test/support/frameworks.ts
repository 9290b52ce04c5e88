/** Frameworks in Oxygen's three formats, as files by their paths, for unit and browser tests. */

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** Writes a value as a `.framework` file does. An object's `_` is its type, and one with none is a map. */
function serialized(value) {
  if (value === null) return "<null/>";
  if (Array.isArray(value)) return `<list>${value.map(serialized).join("\n")}</list>`;
  if (typeof value !== "object") {
    const type = { string: "String", number: "Integer", boolean: "Boolean" }[typeof value];
    return `<${type}>${escaped(String(value))}</${type}>`;
  }
  const { _: type = "serializableOrderedMap", ...fields } = value;
  const parts = Object.entries(fields).map(([name, each]) =>
    value._
      ? `<field name="${name}">${serialized(each)}</field>`
      : `<entry>${serialized(name)}${serialized(each)}</entry>`,
  );
  return `<${type}>\n${parts.join("\n")}</${type}>`;
}

export const descriptorFile = (fields) =>
  `<serialized xml:space="preserve">${serialized({ "document.types": [{ _: "documentTypeDescriptor", ...fields }] })}</serialized>`;

export const oxygenAction = (id, name, operation, argValues, more = {}) => ({
  _: "action",
  id,
  name,
  accelerator: more.accelerator ?? null,
  actionModes: [
    {
      _: "actionMode",
      xpathCondition: more.when ?? "",
      argValues,
      operationID: operation.includes(".")
        ? operation
        : `ro.sync.ecss.extensions.commons.operations.${operation}Operation`,
    },
  ],
});

export const toolbarItem = (actionID) => ({ _: "toolbarItem", actionID });

export const oxygenRule = (fields) => ({
  _: "documentTypeRule",
  ...Object.fromEntries(
    ["namespace", "rootElem", "fileName", "publicID", "attributeLocalName", "attributeValue"].map((name) => [
      name,
      "*",
    ]),
  ),
  javaRuleClass: "",
  ...fields,
});

export const scriptFile = (content, base = "") =>
  `<script xmlns="http://www.oxygenxml.com/ns/framework/extend"${base && ` base="${base}"`}>\n${content}</script>`;

/** A `.framework` with a catalog, translations, LESS, templates, and actions of which one needs Java. */
export const LOGBOOK = {
  "logbook/logbook.framework": descriptorFile({
    name: "Logbook",
    priority: 3,
    doctypeRules: [oxygenRule({ namespace: "urn:logbook", rootElem: "log, diary" })],
    schemaDescriptor: { _: "docTypeSchema", type: 4, uri: "${framework}/log.rnc" },
    xmlCatalogs: ["${framework}/catalog.xml"],
    templatesLocations: ["${frameworkDir}\\new files"],
    extensionsBundleClassName: "org.kites.LogBundle",
    authorExtensionDescriptor: {
      _: "authorExtension",
      cssDescriptors: [
        { _: "cssFile", href: "${framework}/css/log.less", title: "Plain", alternate: false },
        { _: "cssFile", href: "${framework}/css/night.css", title: "Night", alternate: true },
      ],
      multipleAlternateSelectionEnabled: true,
      actionDescriptors: [
        oxygenAction(
          "add entry",
          "${i18n(add)}",
          "InsertFragment",
          {
            fragment: `<entry xmlns="urn:logbook" wind="\${ask('Wind?', radio, ('n':'North';'s':'South'), 's')}">\${ask('Place?')}: \${caret}</entry>`,
            insertLocation: "ancestor-or-self::entry",
            insertPosition: "After",
          },
          { when: "ancestor-or-self::entry", accelerator: "M1 M2 E" },
        ),
        oxygenAction(
          "kite",
          "Kite",
          "SurroundWithFragment",
          { fragment: '<kite xmlns="urn:logbook"/>' },
          { when: 'oxy:allows-child-element("kite")' },
        ),
        oxygenAction("weather", "Weather", "org.kites.WeatherOperation", {}),
      ],
      toolbarDescriptor: {
        _: "toolbar",
        id: "Log",
        toolbarEntriesDescriptorList: [
          toolbarItem("add entry"),
          { _: "toolbarSeparator" },
          toolbarItem("kite"),
          toolbarItem("weather"),
        ],
      },
      popupMenuDescriptor: {
        _: "menu",
        label: "Context",
        menuEntriesDescriptorList: [{ _: "menuItem", actionID: "kite" }],
      },
      contextualItems: {
        _: "contextProvider",
        items: [{ _: "contextItem", actionID: "add entry", alias: "Next flight", replacementFor: "entry" }],
      },
    },
  }),
  "logbook/log.rnc": `default namespace = "urn:logbook"
    element log { element entry { attribute wind { "n" | "s" }?, mixed { element kite { text }* } }+ }`,
  "logbook/catalog.xml": `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="urn:logbook:schema" uri="log.rnc"/></catalog>`,
  "logbook/i18n/translation.xml": `<translation><key value="add"><val lang="de_DE">Eintrag</val><val lang="en_US">Add entry</val></key>
    <key value="flight"><val lang="en_US">"Flight" </val></key></translation>`,
  "logbook/css/log.less": `@import "colours";\nlog { display: block; entry { display: block; color: @ink; &:before { content: "\${i18n(flight)} "; } } }`,
  "logbook/css/colours.less": "@ink: rgb(0, 0, 100 + 28);",
  "logbook/css/night.css": "entry { font-style: italic } entry:after { content: attr('wind') }",
  "logbook/new files/Summer log.xml":
    "<log xmlns=\"urn:logbook\"><entry>${date(yyyy)} ${cfn} ${ask('Who?', generic, 'me')}${caret}</entry></log>",
  "logbook/new files/Summer log.properties": "type=log",
};

export const LOG = '<log xmlns="urn:logbook">\n  <entry>Flew the delta.</entry>\n</log>';

/** An `.exf` that extends DITA, with an external action. */
export const HOUSE_STYLE = {
  "house/house.exf": scriptFile(
    `<name>House style</name><priority>High</priority>
    <author>
      <css><addCss path="\${framework}/house.css"/></css>
      <toolbars><toolbar><addAction id="safety" anchor="insert.table"/></toolbar></toolbars>
      <authorActions><removeAction id="underline"/></authorActions>
      <contentCompletion><schemaProposals><removeProposal renderName="draft-comment"/></schemaProposals></contentCompletion>
    </author>`,
    "DITA",
  ),
  "house/house.css": '[class~="topic/p"] { color: rgb(0, 100, 0) }',
  "house/house_externalAuthorActions/safety.xml": `<a:authorAction xmlns:a="http://www.oxygenxml.com/ns/author/external-action" id="safety">
    <a:name>Safety note</a:name>
    <a:operations><a:operation id="InsertFragmentOperation">
      <a:xpathCondition>ancestor-or-self::p</a:xpathCondition>
      <a:arguments>
        <a:argument name="fragment">
          <note type="danger">Wind &amp; rain: \${caret}</note>
        </a:argument>
        <a:argument name="insertLocation">ancestor-or-self::p[1]</a:argument>
        <a:argument name="insertPosition">After</a:argument>
      </a:arguments>
    </a:operation></a:operations>
  </a:authorAction>`,
};

const patch = (fieldPath, patchHandling, value, index = -1) => ({
  _: "poPatch",
  fieldPath,
  index,
  value,
  patchHandling,
  anchor: null,
});

/** A `.framework` that is a copy of Oxygen's DocBook 5, with patches. */
export const PATCHED_DOCBOOK = {
  "manuals/manuals.framework": descriptorFile({
    name: "DocBook 5",
    priority: 2,
    doctypeRules: [oxygenRule({ namespace: "http://docbook.org/ns/docbook" })],
    schemaDescriptor: { _: "docTypeSchema", type: 4, uri: "${baseFramework}/5.1/rng/docbookxi.rng" },
    authorExtensionDescriptor: {
      _: "authorExtension",
      cssDescriptors: [
        { _: "cssFile", href: "${baseFramework}/css/oxygen.css", title: "", alternate: false },
      ],
      actionDescriptors: [oxygenAction("sort", "Sort", "ro.sync.ecss.extensions.docbook.SortOperation", {})],
      toolbarDescriptor: { _: "toolbar", id: "DocBook", toolbarEntriesDescriptorList: [toolbarItem("sort")] },
    },
    extensionPatch: {
      _: "documentTypeDescriptorPatch",
      extendedPersistentObjectKey: "DocBook 5",
      patchList: [
        patch("name", "set", "Manuals"),
        patch("priority", "set", 4),
        patch(
          "authorExtensionDescriptor/cssDescriptors",
          "addIndex",
          { _: "cssFile", href: "${framework}/manuals.css", alternate: false },
          1,
        ),
        patch(
          "authorExtensionDescriptor/actionDescriptors",
          "addIndex",
          oxygenAction("product", "Product", "InsertOrReplaceText", { text: "Kite One" }),
          0,
        ),
        patch(
          "authorExtensionDescriptor/toolbarDescriptor/toolbarEntriesDescriptorList",
          "addIndex",
          toolbarItem("product"),
          7,
        ),
      ],
    },
  }),
  "manuals/manuals.css": "para { color: rgb(100, 0, 0) }",
};

export const under = (folder, ...frameworks) =>
  Object.fromEntries(frameworks.flatMap(Object.entries).map(([path, text]) => [`${folder}/${path}`, text]));
