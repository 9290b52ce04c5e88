/** Reads a user's `framework.json` against the JSON Schema, and keeps all that is sound in it. */
import { type OutputUnit, type Schema, Validator } from "@cfworker/json-schema";
import {
  findNodeAtLocation,
  type Node,
  parse,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";
import { LineIndex } from "../../base/index.ts";
import { decodeText, type Resource } from "../../xml/index.ts";
import type { Draft, ReportProblem } from "./definition.ts";
import { draftOfFile, type FrameworkFile, type Locate } from "./own-format.ts";
import schema from "../../../frameworks/framework.schema.json";

const VERSION = schema.properties.version.const;

type Path = (string | number)[];

export function readJson({ url, bytes }: Resource, report: ReportProblem): Draft | undefined {
  const { text } = decodeText(bytes, { url });
  const lines = new LineIndex(text);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors[0] || !tree) {
    const cause =
      errors[0] &&
      printParseErrorCode(errors[0].error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase();
    report("error", { url, ...lines.locate(errors[0]?.offset ?? 0) }, `This is not valid JSON: ${cause}.`);
    return undefined;
  }
  const locate: Locate = (...path) => ({ url, ...lines.locate(nearestNode(tree, path).offset) });
  const file = parse(text);
  // The version comes first: a later format's keys should not be reported as typing mistakes.
  if (tree.type === "object" && file.version !== undefined && file.version !== VERSION) {
    report("error", locate("version"), `"version" must be ${VERSION}; a later one needs a newer Tagwright.`);
    return undefined;
  }
  const faults = faultsIn(file);
  for (const { path, message } of faults) report("error", locate(...path), message);
  if (tree.type !== "object" || typeof file.name !== "string" || file.name === "") return undefined;

  // A faulty entry of a list is left out, and any other faulty setting is.
  const isFaulty = (key: string, index?: number): boolean =>
    faults.some(
      ({ path }) => path[0] === key && (typeof path[1] === "number" ? path[1] : undefined) === index,
    );
  const places: Record<string, number[]> = {};
  const sound = Object.entries(file).flatMap(([key, value]) => {
    if (isFaulty(key)) return [];
    if (!Array.isArray(value)) return [[key, value]];
    places[key] = [...value.keys()].filter((index) => !isFaulty(key, index));
    return [[key, places[key].map((index) => value[index])]];
  });
  return draftOfFile(Object.fromEntries(sound) as FrameworkFile, url, (key, index, ...rest) =>
    index === undefined ? locate(key!) : locate(key!, places[key!]![index as number]!, ...rest),
  );
}

function nearestNode(tree: Node, path: Path): Node {
  const node = findNodeAtLocation(tree, path) ?? nearestNode(tree, path.slice(0, -1));
  return node.parent?.type === "property" ? node.parent : node;
}

/** These only say that something inside them failed. */
const WRAPPERS = new Set(["properties", "items", "$ref", "if", "allOf", "additionalProperties"]);

function faultsIn(file: unknown): { path: Path; message: string }[] {
  const { errors } = new Validator(schema as Schema, "7", false).validate(file);
  const causes = errors.filter(({ keyword }) => !WRAPPERS.has(keyword));
  // A known key whose value is faulty is also reported as an unknown one.
  const isEcho = ({ keyword, instanceLocation }: OutputUnit): boolean =>
    keyword === "false" &&
    causes.some(
      (other) =>
        other.instanceLocation.startsWith(`${instanceLocation}/`) ||
        (other.instanceLocation === instanceLocation && other.keyword !== "false"),
    );
  return causes
    .filter((cause) => !isEcho(cause))
    .map((cause) => {
      const path = cause.instanceLocation
        .split("/")
        .slice(1)
        .map((step) => (/^\d+$/.test(step) ? Number(step) : decodeURIComponent(step)));
      return { path, message: describe(cause, path) };
    });
}

function describe({ keyword, error }: OutputUnit, path: Path): string {
  const key = `"${path.findLast((step) => typeof step === "string")}"`;
  const subject =
    path.length === 0 ? "A framework" : typeof path.at(-1) === "number" ? `An entry of ${key}` : key;
  if (keyword === "false") return `${key} is not a key that can stand here.`;
  if (keyword === "required") return `${subject} needs ${/"[^"]*"/.exec(error)}.`;
  if (keyword === "type") return `${subject} must be of the type ${error.replace(/.*Expected |\.$/g, "")}.`;
  if (keyword === "enum")
    return `${subject} must be one of ${/\[(.*)]/.exec(error)![1]!.replaceAll(",", ", ")}.`;
  if (keyword === "pattern") return `${subject} must be written like "Mod+Shift+K".`;
  return `${subject} cannot be empty.`;
}
