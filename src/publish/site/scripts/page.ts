/** The script of every page of a site. It only adds: the page reads well without it. It runs before the body is there. */
import { SEARCH_FILES, SEARCH_FOLDER } from "../search/format.ts";
import { OWN } from "../site-file.ts";
import { loadData, make, type PageWords, type StartSearch } from "./data.ts";

declare const tagwrightSite: { readonly words: PageWords; readonly mayBeDark: boolean };

const { words, mayBeDark } = tagwrightSite;
const script = document.currentScript as HTMLScriptElement;
const siteUrl = new URL(".", script.src).href;
const root = document.documentElement;
const parameters = new URLSearchParams(location.search);
const THEME_KEY = "tagwright.site-theme";
/** As in `site.css`. */
const WIDE = "(width >= 1240px)";

/** A browser may refuse storage, and the choice then lasts for one page. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function addThemeSwitch(button: HTMLElement): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = (): boolean => (root.dataset.theme ? root.dataset.theme === "dark" : system.matches);
  const show = (): void => button.setAttribute("aria-pressed", String(isDark()));
  button.onclick = () => {
    const theme = (root.dataset.theme = isDark() ? "light" : "dark");
    // Choosing what the system has is to follow the system again.
    withStorage((storage) =>
      isDark() === system.matches ? storage.removeItem(THEME_KEY) : storage.setItem(THEME_KEY, theme),
    );
    show();
  };
  system.onchange = show;
  show();
}

/** Without what cannot be selected, such as the marks of callouts. */
function codeIn(node: Node): string {
  if (!(node instanceof Element)) return node.textContent ?? "";
  return getComputedStyle(node).userSelect === "none" ? "" : Array.from(node.childNodes, codeIn).join("");
}

async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // A site that is served without TLS has no `clipboard`.
  const fill = (event: ClipboardEvent): void => (
    event.clipboardData!.setData("text/plain", text),
    event.preventDefault()
  );
  document.addEventListener("copy", fill, { once: true });
  document.execCommand("copy");
}

function addCopyButton(block: HTMLElement): void {
  const button = make("button", { type: "button", className: "tw-copy", ariaLive: "polite" }, words.copy);
  button.onclick = async () => {
    await copy(codeIn(block));
    button.textContent = words.copied;
    setTimeout(() => (button.textContent = words.copy), 2000);
  };
  const holder = make("div", { className: "tw-code" });
  block.replaceWith(holder);
  holder.append(block, button);
}

/** Marks the heading that is being read, and gives each one a link to itself. */
function followHeadings(outline: HTMLElement): void {
  const [details, wide] = [outline.querySelector("details")!, matchMedia(WIDE)];
  (wide.onchange = () => (details.open = wide.matches))();
  const links = [...outline.querySelectorAll("a")];
  const targets = links.map(({ hash }) => document.getElementById(decodeURI(hash.slice(1)))!);
  for (const [index, target] of targets.entries()) {
    const heading = target.matches("h2, h3") ? target : target.querySelector("h2, h3");
    heading?.append(
      make("a", { className: "tw-anchor", href: links[index]!.hash, tabIndex: -1, ariaHidden: "true" }),
    );
  }
  const mark = (): void => {
    const isAtEnd = scrollY > 0 && scrollY + innerHeight >= root.scrollHeight - 2;
    const current = targets.findLastIndex((target) => isAtEnd || target.getBoundingClientRect().top < 120);
    for (const [index, link] of links.entries()) link.ariaCurrent = index === current ? "location" : null;
  };
  addEventListener("scroll", mark, { passive: true });
  mark();
}

function showCurrentEntry(side: HTMLElement): void {
  const current = side.querySelector("[aria-current]");
  const top = current ? current.getBoundingClientRect().top - side.getBoundingClientRect().top : 0;
  if (top > side.clientHeight - 80) side.scrollTop += top - side.clientHeight / 3;
}

/** The search's own code and its index are loaded when a reader first goes to the field. */
function addSearch(form: HTMLFormElement): void {
  const field = form.querySelector("input")!;
  const start = async (): Promise<void> => {
    const startSearch = await loadData<StartSearch>(siteUrl + SEARCH_FOLDER + SEARCH_FILES.script);
    if (field.onfocus) startSearch(form, siteUrl, words);
    field.onfocus = null;
  };
  field.onfocus = start;
  form.onsubmit = (event) => event.preventDefault();
  addEventListener("keydown", (event) => {
    const hasModifier = event.ctrlKey || event.metaKey;
    if (hasModifier ? event.key !== "k" : event.key !== "/" || event.target === field) return;
    event.preventDefault();
    field.focus();
    field.select();
  });
  field.value ||= parameters.get("q") ?? "";
  if (parameters.has("q")) field.focus();
}

/** A program opens `index.html?contextId=ID`. An id that is not known leaves the reader where they are. */
async function showHelp(id: string): Promise<void> {
  const href = new Map(await loadData<[string, string][]>(siteUrl + OWN.helpScript).catch(() => [])).get(id);
  if (href) location.replace(siteUrl + href);
}

function enhance(): void {
  const each = <Found extends HTMLElement>(selector: string, use: (found: Found) => void): void =>
    document.querySelectorAll<Found>(selector).forEach(use);
  each(".tw-dark", addThemeSwitch);
  each("pre[data-code]", addCopyButton);
  each(".tw-outline", followHeadings);
  each(".tw-search", addSearch);
  each(".tw-side", (side) => (side.ontoggle = () => showCurrentEntry(side))());
}

if (script.dataset.forward) location.replace(script.dataset.forward + location.search + location.hash);
else {
  root.dataset.scripted = "";
  const theme = mayBeDark && withStorage((storage) => storage.getItem(THEME_KEY));
  if (theme === "light" || theme === "dark") root.dataset.theme = theme;
  const helpId = parameters.get("contextId");
  if (helpId) void showHelp(helpId);
  addEventListener("DOMContentLoaded", enhance);
}
