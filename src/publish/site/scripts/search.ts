/** The results under a site's search field. All text goes into the page as text. */
import { SEARCH_FOLDER } from "../search/format.ts";
import { type Answer, type Hit, type LoadData, type Marked, search } from "../search/query.ts";
import { loadData, make, type StartSearch } from "./data.ts";

const HITS_AT_ONCE = 8;

const nodesOf = (pieces: Marked): (Node | string)[] =>
  pieces.map((piece, index) => (index % 2 ? make("mark", {}, piece) : piece));

const startSearch: StartSearch = (form, siteUrl, words) => {
  const load: LoadData = (name, digest) =>
    loadData(siteUrl + SEARCH_FOLDER + name + (digest ? `?${digest}` : ""));
  const field = form.querySelector("input")!;
  const status = make("p", { role: "status" });
  const list = make("ol", {});
  const more = make("button", { type: "button", hidden: true }, words.more);
  const panel = make("div", { className: "tw-results", hidden: true }, status, list, more);
  form.append(panel);
  /** The latest query's answer, once it is shown. */
  let showing: Promise<Answer | undefined> | undefined;

  const itemFor = ({ href, trail, title, excerpt }: Hit): HTMLElement =>
    make(
      "li",
      {},
      make(
        "a",
        { href: siteUrl + href },
        make("strong", { dir: "auto" }, ...nodesOf(title)),
        make("small", { dir: "auto" }, trail),
        make("span", { dir: "auto" }, ...nodesOf(excerpt)),
      ),
    );

  async function answer(query: string): Promise<Answer | undefined> {
    const found = await search(query, load).catch(() => undefined);
    const hits = await found?.hits(0, HITS_AT_ONCE).catch(() => undefined);
    if (field.value !== query) return undefined;
    if (!found || !hits) status.textContent = words.searchFailed;
    else
      status.textContent =
        found.count > 0 ? words.results.replace("%", String(found.count)) : words.noResults;
    list.replaceChildren(...(hits ?? []).map(itemFor));
    more.hidden = list.children.length >= (found?.count ?? 0);
    panel.scrollTop = 0;
    return found;
  }

  function update(): void {
    panel.hidden = field.value.trim() === "";
    showing = panel.hidden ? undefined : answer(field.value);
    if (panel.hidden) list.replaceChildren();
  }

  more.onclick = async () => {
    const [asked, from] = [showing, list.children.length];
    const found = await asked;
    const hits = await found?.hits(from, from + 2 * HITS_AT_ONCE);
    if (!hits || asked !== showing || list.children.length !== from) return;
    list.append(...hits.map(itemFor));
    list.children[from]?.querySelector("a")!.focus();
    more.hidden = list.children.length >= found!.count;
  };
  field.oninput = update;
  field.addEventListener("focus", () => (panel.hidden = field.value.trim() === ""));
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (await showing) list.querySelector("a")?.click();
  };
  form.onkeydown = (event) => {
    if (event.isComposing) return;
    const stops = [field, ...list.querySelectorAll("a"), ...(more.hidden ? [] : [more])];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      panel.hidden = field.value.trim() === "";
      stops[stops.indexOf(document.activeElement as HTMLInputElement) + step]?.focus();
    } else if (event.key === "Escape" && !panel.hidden) {
      field.focus();
      panel.hidden = true;
    } else return;
    event.preventDefault();
  };
  // A hit may be on this very page.
  list.onclick = () => void (panel.hidden = true);
  for (const name of ["pointerdown", "focusin"])
    addEventListener(name, ({ target }) => void (form.contains(target as Node) || (panel.hidden = true)));
  update();
};

Object.assign(document.currentScript!, { data: startSearch });
