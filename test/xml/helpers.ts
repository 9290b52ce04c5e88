import { IGNORING_SINK, loadDtd, readDocument, ResourceError, XmlError } from "../../src/xml/index.ts";

export const DOCUMENT_URL = "file:///project/doc.xml";

/** A `LoadResource` over texts named by their paths in the project. `requests` lists what was asked for. */
export function memoryFiles(files) {
  const requests = [];
  async function load({ href, base }) {
    const url = new URL(href, base).href;
    const path = url.replace("file:///project/", "");
    requests.push(path);
    if (!(path in files)) throw new ResourceError("missing", "No such file.");
    return { url, bytes: new TextEncoder().encode(files[path]) };
  }
  return Object.assign(load, { requests });
}

/** Collects the source back from the events, and the text that a reader would see. */
export function recorder() {
  const record = { source: "", shown: "", tags: [], misplaced: [] };
  let inEntity = false;
  function write(raw, at = record.source.length) {
    if (inEntity) return;
    if (at !== record.source.length) record.misplaced.push(raw);
    record.source += raw;
  }
  const show = (text) => (record.shown += text);
  const sink = {
    declaration: write,
    doctype: write,
    endElement: write,
    startElement(tag, _scope, at) {
      record.tags.push(tag);
      write(tag.raw, at);
    },
    text(raw, at) {
      show(raw);
      write(raw, at);
    },
    character(value, raw, at) {
      show(value);
      write(raw, at);
    },
    startEntity(name, problem, at) {
      write(`&${name};`, at);
      show(problem ? "[?" : "[");
      inEntity = true;
    },
    endEntity() {
      show("]");
      inEntity = false;
    },
    comment: (raw, at) => write(`<!--${raw}-->`, at),
    instruction: (target, gap, raw, at) => write(`<?${target}${gap}${raw}?>`, at),
    cdata: (raw, at) => write(`<![CDATA[${raw}]]>`, at),
  };
  return { record, sink };
}

export async function read(text, files = {}, options = {}) {
  const dtd = await loadDtd(text, { url: DOCUMENT_URL, load: memoryFiles(files), ...options });
  const { record, sink } = recorder();
  const problems = readDocument(text, sink, { url: DOCUMENT_URL, dtd, ...options });
  return { ...record, dtd, problems: [...dtd.problems, ...problems] };
}

/** The `XmlError` that an action throws. */
export function errorOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof XmlError) return error;
    throw error;
  }
  throw new Error("Nothing was thrown.");
}

export const faultIn = (text) => errorOf(() => readDocument(text, IGNORING_SINK));
