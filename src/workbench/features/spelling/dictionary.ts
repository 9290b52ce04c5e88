/**
 * Hunspell dictionaries, each in a worker. The English ones come with the page; their packages export only a
 * reader for Node, hence the paths.
 */
import { perWorkbench, type Workbench } from "../../services/index.ts";
import { messageOf } from "../../ui/index.ts";
import type { DictionaryFiles, Question } from "./dictionary.worker.ts";
import britishAffixes from "../../../../node_modules/dictionary-en-gb/index.aff?url&no-inline";
import britishWords from "../../../../node_modules/dictionary-en-gb/index.dic?url&no-inline";
import americanAffixes from "../../../../node_modules/dictionary-en/index.aff?url&no-inline";
import americanWords from "../../../../node_modules/dictionary-en/index.dic?url&no-inline";

/** The search for corrections grows steeply with a word's length. */
const LONGEST_CORRECTED = 24;

/** A dictionary that is read when it is first asked. One that cannot be read says so once, and objects to nothing. */
export class Dictionary {
  private worker: Promise<Worker | undefined> | undefined;
  private readonly waiting: ((answer: string[]) => void)[] = [];
  private readonly verdicts = new Map<string, boolean>();

  constructor(
    private readonly wb: Workbench,
    private readonly name: string,
    private readonly readFiles: () => Promise<DictionaryFiles>,
  ) {}

  async unknownAmong(words: readonly string[]): Promise<string[]> {
    const fresh = words.filter((word) => !this.verdicts.has(word));
    const unknown = new Set(fresh.length > 0 ? await this.ask({ unknownAmong: fresh }) : []);
    for (const word of fresh) this.verdicts.set(word, !unknown.has(word));
    return words.filter((word) => !this.verdicts.get(word));
  }

  async correctionsFor(word: string): Promise<string[]> {
    return word.length > LONGEST_CORRECTED ? [] : this.ask({ correctionsFor: word });
  }

  private async ask(question: Question): Promise<string[]> {
    const worker = await (this.worker ??= this.start().catch((error) => this.fail(messageOf(error))));
    if (!worker) return [];
    worker.postMessage(question);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private async start(): Promise<Worker> {
    const files = await this.readFiles();
    const worker = new Worker(new URL("./dictionary.worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => this.waiting.shift()!(data);
    worker.onerror = (event) => {
      event.preventDefault();
      worker.terminate();
      this.fail(event.message?.replace(/^Uncaught /, "") ?? "Its worker did not load.");
    };
    worker.postMessage(files);
    return worker;
  }

  private fail(reason: string): undefined {
    this.wb.notify(`The dictionary \`${this.name}\` cannot be used. ${reason}`);
    this.worker = Promise.resolve(undefined);
    for (const resolve of this.waiting.splice(0)) resolve([]);
  }
}

async function download(url: string): Promise<Uint8Array> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  return new Uint8Array(await response.arrayBuffer());
}

const bundled = (wb: Workbench, name: string, affixes: string, words: string): Dictionary =>
  new Dictionary(wb, name, async () => ({ affixes: await download(affixes), words: await download(words) }));

const englishOf = perWorkbench((wb) => ({
  american: bundled(wb, "en-US", americanAffixes, americanWords),
  british: bundled(wb, "en-GB", britishAffixes, britishWords),
}));

/** English of no region, or of one that mixes the two, may be spelt either way. */
export function englishFor(wb: Workbench, language: string): Dictionary[] {
  const { american, british } = englishOf(wb);
  if (/^en-us\b/.test(language)) return [american];
  return /^en-(gb|uk|ie|au|nz|za|in)\b/.test(language) ? [british] : [american, british];
}

/** Everyday words of technical writing that a general dictionary lacks. Each may take an "s". */
const TECHNICAL = new Set(
  `admin async backend boolean breadcrumb callout changelog checkbox checksum codebase config configurable
  customizable customization dataset dropdown endpoint extensibility filename filesystem frontend hostname
  inline lifecycle logout metadata middleware namespace newline parser pathname placeholder plugin popup
  postprocessing preprocess preprocessed preprocessing preprocessor runtime screenshot standalone
  stylesheet subcommand subdirectory subdirectories subelement subfolder submenu subtask timestamp toolchain
  tooltip uncheck uninstall unordered username validator viewport whitespace wildcard workflow workspace`.split(
    /\s+/,
  ),
);

export const isTechnicalEnglish = (word: string): boolean =>
  [word, word.replace(/(?:'s|s)$/, "")].some((form) => TECHNICAL.has(form.toLowerCase()));
