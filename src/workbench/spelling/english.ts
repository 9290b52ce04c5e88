/** The dictionaries that come with the page. Their packages export only a reader for Node, hence the paths. */
import britishAffixes from "../../../node_modules/dictionary-en-gb/index.aff?url&no-inline";
import britishWords from "../../../node_modules/dictionary-en-gb/index.dic?url&no-inline";
import americanAffixes from "../../../node_modules/dictionary-en/index.aff?url&no-inline";
import americanWords from "../../../node_modules/dictionary-en/index.dic?url&no-inline";
import { Dictionary } from "./dictionary.ts";

async function download(url: string): Promise<Uint8Array> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  return new Uint8Array(await response.arrayBuffer());
}

const bundled = (name: string, affixes: string, words: string): Dictionary =>
  new Dictionary(name, async () => ({ affixes: await download(affixes), words: await download(words) }));

const AMERICAN = bundled("en-US", americanAffixes, americanWords);
const BRITISH = bundled("en-GB", britishAffixes, britishWords);

/** English of no region, or of one that mixes the two, may be spelt either way. */
export function englishFor(language: string): Dictionary[] {
  if (/^en-us\b/.test(language)) return [AMERICAN];
  return /^en-(gb|uk|ie|au|nz|za|in)\b/.test(language) ? [BRITISH] : [AMERICAN, BRITISH];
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
