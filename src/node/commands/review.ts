import { realpath, stat } from "node:fs/promises";
import { type Command, Option } from "commander";
import type { ReviewMark, TagwrightDocument } from "../../editing/index.ts";
import { LineIndex, XmlError } from "../../xml/index.ts";
import { causeOf, SetupError } from "../errors.ts";
import { writeAtomically } from "../server/atomic-write.ts";
import { EXIT, formatXmlError, projectOptions } from "./common.ts";

interface Flags {
  readonly author?: string;
  readonly json?: boolean;
  readonly output?: string;
  readonly write?: boolean;
}

type Job = (doc: TagwrightDocument, file: string, flags: Flags) => Promise<void>;

const MAX_EXCERPT = 60;

export function addReviewCommand(program: Command): void {
  const review = program.command("review").description("list, accept or reject tracked changes");
  const add = (name: string, description: string, job: Job): Command =>
    review
      .command(name)
      .description(description)
      .argument("<file>", "an XML file")
      .option("--author <name>", "only this author's")
      .action((file: string, flags: Flags, command: Command) => run(job, file, flags, command));

  add("list", "print the changes, comments and highlights", list).option("--json", "print them as JSON");
  for (const verb of ["accept", "reject"] as const) {
    add(verb, `${verb} the changes, and print the result`, resolving(verb))
      .option("-o, --output <file>", "write the result to this file")
      .addOption(new Option("--write", "replace the file").conflicts("output"))
      .option("--json", "with -o or --write, print the marks that are left as JSON");
  }
}

async function run(job: Job, file: string, flags: Flags, command: Command): Promise<void> {
  const { openDocument } = await import("../open-document.ts");
  try {
    await job(await openDocument(file, projectOptions(command)), file, flags);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    console.error(formatXmlError(file, error));
    process.exitCode = EXIT.errorsFound;
  }
}

async function list(doc: TagwrightDocument, file: string, { author, json }: Flags): Promise<void> {
  const { locateInSource, toPos } = await import("../../model/index.ts");
  const marks = doc.review.list({ author });
  const positions = marks.map(({ start }) => toPos(start));
  const { source, offsets } = locateInSource(doc.editor.doc, positions, doc.editor.context.codec);
  const lines = new LineIndex(source);
  const places = offsets.map((offset) => lines.locate(offset));
  if (json)
    return console.log(
      JSON.stringify(
        marks.map((mark, index) => ({ ...mark.toJSON(), ...places[index] })),
        null,
        2,
      ),
    );
  marks.forEach((mark, index) =>
    console.log(`${file}:${places[index]!.line}:${places[index]!.column}: ${describe(mark)}`),
  );
}

function describe(mark: ReviewMark): string {
  const { kind, author, timestamp, text, element, attribute, comment, done, problem } = mark;
  const excerpt = text.length > MAX_EXCERPT ? `${text.slice(0, MAX_EXCERPT)}…` : text;
  const parts = [
    mark.parentId === undefined ? kind : "reply",
    author && `by ${author}`,
    timestamp && `at ${timestamp}`,
    element && `(${mark.type} ${element}${attribute ? `/@${attribute}` : ""})`,
    excerpt && JSON.stringify(excerpt),
    comment && `says ${JSON.stringify(comment)}`,
    done && "(done)",
    problem && `- ${problem}`,
  ];
  return parts.filter(Boolean).join(" ");
}

function resolving(verb: "accept" | "reject"): Job {
  return async (doc, file, { author, json, output, write }) => {
    const original = doc.editor.doc;
    const refusal = doc.review[`${verb}All`]({ author });
    if (refusal) {
      console.error(`${file}: ${refusal}`);
      process.exitCode = EXIT.errorsFound;
    }
    const target = write ? file : output;
    if (target === undefined) return void process.stdout.write(doc.toBytes());
    if (!write || doc.editor.doc !== original) await replaceFile(target, doc.toBytes());
    if (json) await list(doc, target, { json });
  };
}

/** A link stays a link: the file that it leads to is replaced. */
async function replaceFile(path: string, bytes: Uint8Array): Promise<void> {
  const real = await realpath(path).catch(() => path);
  try {
    await writeAtomically(real, bytes, await stat(real).catch(() => undefined));
  } catch (error) {
    throw new SetupError(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}
