import { type Command, Option } from "commander";
import type { ReviewMark } from "../../features/review/index.ts";
import { replaceFiles, type Replacement } from "../../node/index.ts";
import { EXIT, projectOptions } from "../common.ts";
import type { ReviewedFile, ReviewedFiles } from "../reviewed-files.ts";

interface Flags {
  readonly author?: string;
  readonly json?: boolean;
  readonly output?: string;
  readonly write?: boolean;
}

type Job = (book: ReviewedFiles, flags: Flags) => Promise<void>;

const MAX_EXCERPT = 60;

export function addReviewCommand(program: Command): void {
  const review = program.command("review").description("list, accept or reject tracked changes");
  const add = (name: string, description: string, job: Job): Command =>
    review
      .command(name)
      .description(description)
      .argument("<file>", "an XML file, or a book or map with all its files")
      .option("--author <name>", "only this author's")
      .action((file: string, flags: Flags, command: Command) => run(job, file, flags, command));

  add("list", "print the changes, comments and highlights", list).option("--json", "print them as JSON");
  for (const verb of ["accept", "reject"] as const) {
    add(verb, `${verb} the changes, and print the result`, resolving(verb))
      .option("-o, --output <file>", "write the result to this file")
      .addOption(new Option("--write", "replace the file, and those of its chapters").conflicts("output"))
      .option("--json", "with -o or --write, print the marks that are left as JSON");
  }
}

function complain(message: string): void {
  console.error(message);
  process.exitCode = EXIT.errorsFound;
}

async function run(job: Job, file: string, flags: Flags, command: Command): Promise<void> {
  const { ReviewedFiles } = await import("../reviewed-files.ts");
  const book = await ReviewedFiles.open(file, projectOptions(command), complain);
  if (book) await job(book, flags);
}

async function list(book: ReviewedFiles, flags: Flags): Promise<void> {
  await print([book.root, ...(await book.furtherParts())], flags);
}

async function print(files: readonly ReviewedFile[], { author, json }: Flags): Promise<void> {
  const { placedMarks } = await import("../reviewed-files.ts");
  const placed = files.flatMap((file) => placedMarks(file, author));
  if (json)
    return console.log(
      JSON.stringify(
        placed.map(({ mark, ...place }) => ({ ...mark.toJSON(), ...place })),
        null,
        2,
      ),
    );
  for (const { mark, file, line, column } of placed)
    console.log(`${file}:${line}:${column}: ${describe(mark)}`);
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
  return async (book, { author, json, output, write }) => {
    const files: ReviewedFile[] = [];
    const changed: Replacement[] = [];
    // A decision may bring an include back, or take one away, so the parts are asked for after each round.
    for (let round = [book.root]; round.length > 0; round = await book.furtherParts()) {
      for (const file of round) {
        const { doc, path, bytes } = file;
        const original = doc.editor.doc;
        const others = author === undefined ? [] : doc.review.takenAlong(verb, doc.review.list({ author }));
        for (const mark of others)
          console.error(`${path}: also ${verb}ed, since it goes with ${author}'s changes: ${describe(mark)}`);
        const refusal = doc.review[`${verb}All`]({ author });
        if (refusal) complain(`${path}: ${refusal}`);
        files.push(file);
        if (doc.editor.doc === original) continue;
        book.noteEdited(file);
        if (write) changed.push({ path, bytes: file.toBytes(), expected: bytes });
        else if (file !== book.root)
          complain(`${path}: Its changes were left, as only --write can ${verb} those of a part.`);
      }
    }
    if (write && process.exitCode) return complain("No file was changed, since not all of them could be.");
    const result = book.root.doc.toBytes();
    if (!write && output === undefined) return void process.stdout.write(result);
    await replaceFiles(write ? changed : [{ path: output!, bytes: result }]);
    if (json) await print(write ? files : [{ ...book.root, path: output! }], { json });
  };
}
