/** `POST /api/git/NAME`, for each question and action of `src/features/merge/protocol.ts`. */
import { lstat } from "node:fs/promises";
import { join } from "node:path";
import type { FastifyInstance } from "fastify";
import type { ActionAnswer, GitActions, GitQuestions, GitStatus } from "../../features/merge/index.ts";
import { HttpError, projectPath } from "../../node/index.ts";
import { conflictProblems } from "../../review/index.ts";
import { decodeXml } from "../../xml/index.ts";
import type { Credits, Served } from "../routes.ts";
import { actMerging } from "./merging.ts";
import { literal, Repository } from "./repository.ts";

/** A name that starts with a hyphen would be taken for an option. */
const NAME = { type: "string", pattern: "^[^-\\0][^\\0]*$" };
const PATH = { type: "string", minLength: 1 };
const FIELDS = {
  path: PATH,
  paths: { type: "array", items: PATH },
  branch: NAME,
  revision: NAME,
  message: { type: "string" },
};

type Field = keyof typeof FIELDS;
type Route<Input, Output> = readonly [
  readonly (keyof Input & Field)[],
  (git: Repository, input: Input, served: Served) => Promise<Output>,
];

const QUESTIONS: { [Name in keyof GitQuestions]: Route<GitQuestions[Name][0], GitQuestions[Name][1]> } = {
  status: [[], status],
  branches: [[], (git) => git.branches()],
  history: [["path"], (git, { path }) => git.history(path)],
  version: [
    ["path", "revision"],
    async (git, { path, revision }) => (await git.version(path, revision))?.toString("base64") ?? null,
  ],
};

/** Each resolves to why it failed. */
const ACTIONS: { [Name in keyof GitActions]: Route<GitActions[Name], string | undefined> } = {
  commit: [["paths", "message"], commit],
  discard: [
    ["path"],
    (git, { path }) => git.act(["restore", "--source=HEAD", "--staged", "--worktree", "--", literal(path)]),
  ],
  switch: [["branch"], (git, { branch }) => git.act(["switch", branch])],
  branch: [["branch"], (git, { branch }) => git.act(["switch", "--create", branch])],
  merge: [
    ["branch"],
    (git, { branch }, { project }) => actMerging(git, ["merge", "--no-edit", branch], project),
  ],
  abort: [[], (git) => git.act([git.unfinished ?? "merge", "--abort"])],
  // Unless it has been told how, git refuses to pull once both sides have new commits.
  pull: [
    [],
    (git, _input, { project }) =>
      actMerging(
        git,
        ["pull", ...(git.hasSetting(/^(pull\.(rebase|ff)|branch\..+\.rebase)$/) ? [] : ["--no-rebase"])],
        project,
      ),
  ],
  push: [[], push],
};

/** Of the files that may be read. */
async function status(git: Repository, _input: unknown, { files }: Served): Promise<GitStatus> {
  const all = await git.status();
  const areShown = await Promise.all(
    all.files.map(({ path }) => files.locate(path).then(Boolean, () => false)),
  );
  return { ...all, files: all.files.filter((_, index) => areShown[index]) };
}

async function commit(
  git: Repository,
  { paths, message }: GitActions["commit"],
  { files, credits, project }: Served,
): Promise<string | undefined> {
  const changed = new Map((await git.status()).files.map(({ path, state }) => [path, state]));
  for (const path of paths) {
    const text = await files
      .read(path)
      .then((bytes) => decodeXml(bytes).text)
      .catch(() => "");
    const hasMarkers = changed.get(path) === "conflicted" && /^<{7} /m.test(text);
    if (hasMarkers || conflictProblems(text).length > 0)
      return `${path} has a conflict that is not decided yet.`;
  }
  const { unfinished } = git;
  if (paths.length === 0 && !unfinished) return "Choose the files to commit.";
  // Unlike `add`, this also takes a deletion that is staged already.
  const failure = await git.act(["update-index", "--add", "--remove", "-z", "--stdin"], {
    input: paths.map((path) => `${path}\0`).join(""),
  });
  if (failure) return failure;
  if (unfinished === "rebase") return actMerging(git, ["rebase", "--continue"], project);
  const credited = credits ? await withAuthors(git, message, paths, credits) : message;
  // A merge is committed whole.
  const refusal = await git.act(["commit", "--file=-", "--", ...(unfinished ? [] : paths.map(literal))], {
    input: credited,
  });
  if (!refusal) await credits?.committed(paths);
  return refusal;
}

/** Names the others who have written in the files since their last commits, in the trailers that git's hosts read. */
async function withAuthors(
  git: Repository,
  message: string,
  paths: readonly string[],
  credits: Credits,
): Promise<string> {
  const trailers = new Set<string>();
  for (const path of paths) {
    for (const { name, email } of await credits.authorsOf(path, await git.lastCommitTime(path)))
      if (name !== credits.committer.name) trailers.add(`Co-authored-by: ${name} <${email}>`);
  }
  // Git is to refuse an empty message.
  return trailers.size > 0 && message.trim()
    ? `${message.trimEnd()}\n\n${[...trailers].join("\n")}\n`
    : message;
}

/** A new branch goes to `origin`, or else to the first remote, and follows that from then on. */
async function push(git: Repository): Promise<string | undefined> {
  const hasUpstream = await git
    .look("rev-parse", "--verify", "--quiet", "@{upstream}")
    .then(Boolean, () => false);
  const remotes = (await git.look("remote")).split("\n").filter(Boolean);
  const remote = remotes.find((name) => name === "origin") ?? remotes[0];
  return git.act(hasUpstream || !remote ? ["push"] : ["push", "--set-upstream", "--", remote, "HEAD"]);
}

export function addGitRoutes(app: FastifyInstance): void {
  type Body = { path?: string; paths?: string[]; consent?: string };
  const add = (
    name: string,
    fields: readonly string[],
    answer: (git: Repository, body: Body, served: Served) => Promise<unknown>,
  ): void => {
    const properties = {
      ...Object.fromEntries(fields.map((field) => [field, FIELDS[field as Field]])),
      consent: { type: "string" },
    };
    app.post<{ Body: Body }>(
      `/api/git/${name}`,
      { schema: { body: { type: "object", properties, required: fields } } },
      async ({ body, served }, reply) => {
        const { root } = served.project;
        /** Refuses one that leads outside the project. A team is refused a folder, by which git takes hidden files too. */
        const checked = async (path: string): Promise<string> => {
          await served.files.locate(path, name === "discard" ? "write" : undefined);
          const found = await lstat(join(root, path)).catch(() => undefined);
          if (served.role !== undefined && found?.isDirectory())
            throw new HttpError(400, `${path} is a folder. Name its files.`);
          return projectPath(root, join(root, path));
        };
        const git = await Repository.around(root, served.credits?.committer);
        if (!git && name !== "status") throw new HttpError(404, "The project is not in a git repository.");
        if (fields.includes("path")) body.path = await checked(body.path!);
        if (fields.includes("paths")) body.paths = await Promise.all(body.paths!.map(checked));
        return reply
          .type("application/json")
          .send(JSON.stringify(git ? await answer(git, body, served) : null));
      },
    );
  };

  for (const [name, [fields, ask]] of Object.entries(QUESTIONS))
    add(name, fields, (git, body, served) => ask(git, body as never, served));
  for (const [name, [fields, act]] of Object.entries(ACTIONS)) {
    add(name, fields, async (git, body, served): Promise<ActionAnswer> => {
      const programs = await git.programs();
      if (programs && !(await served.mayRun(programs.digest, programs.digest === body.consent)))
        return { programs };
      // A team's files are not saved while git has them, so what waits for the network is done outside that.
      const isTeam = served.role !== undefined;
      const run = (): Promise<string | undefined> => act(git, body as never, served);
      const failure = isTeam && name === "pull" ? await git.act(["fetch"]) : undefined;
      return { failure: failure ?? (await (isTeam && name === "push" ? run() : served.alone(run))) };
    });
  }
}
