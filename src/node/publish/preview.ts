/** Shows a build's output on this computer, and has the browser load it again after each change. */
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { lookup } from "mrmime";
import { percentDecoded } from "../../base/index.ts";
import { causeOf, SetupError } from "../errors.ts";

const [SCRIPT, EVENTS] = ["/.preview.js", "/.preview-events"];

/** A browser has few connections to one server, so a tab listens only while it is shown. It is told the version at once. */
const scriptFor = (version: string): string => `let events;
function listen() {
  events?.close();
  if (document.hidden) return;
  events = new EventSource("${EVENTS}");
  events.onmessage = ({ data }) => data === "${version}" || location.reload();
}
addEventListener("visibilitychange", listen);
listen();
`;

const PDF_PAGE =
  '<!doctype html><html lang="en"><head><title>Preview</title></head><body style="margin:0"><iframe title="The PDF" src="output.pdf" style="display:block;width:100%;height:100vh;border:0"></iframe></body></html>';

/** The output's own files and no others: the path on disk for a path from its top, which is `index.html` or `output.pdf` for a single file. */
export type Shown = (path: string) => string | undefined;

export class Preview {
  private readonly server = createServer((request, response) => void this.answer(request, response));
  private readonly listeners = new Set<ServerResponse>();
  private shown: Shown = () => undefined;
  private version = "";

  /** With port 0, any free one. Rejects with a `SetupError`. */
  static async open(port: number): Promise<Preview> {
    const preview = new Preview();
    await once(preview.server.listen(port, "127.0.0.1"), "listening").catch((error) => {
      throw new SetupError(
        `Cannot show the preview on port ${port}: ${causeOf(error)}. Give another with --port.`,
      );
    });
    return preview;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/`;
  }

  show(shown: Shown): void {
    [this.shown, this.version] = [shown, crypto.randomUUID()];
    for (const listener of this.listeners) listener.write(`data: ${this.version}\n\n`);
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private async answer({ url = "/", headers }: IncomingMessage, response: ServerResponse): Promise<void> {
    const send = (status: number, type: string, body: string | Buffer): void =>
      void response.writeHead(status, { "Content-Type": type, "Cache-Control": "no-store" }).end(body);
    // A page of another site must not reach it by giving its own name this address.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? ""))
      return send(403, "text/plain", "The preview is only for this computer.");
    const [pathname = "", query = ""] = url.split("?");
    if (pathname === SCRIPT) return send(200, "text/javascript", scriptFor(query.replace(/[^\w-]/g, "")));
    if (pathname === EVENTS) {
      response.writeHead(200, { "Content-Type": "text/event-stream" }).write(`data: ${this.version}\n\n`);
      this.listeners.add(response.on("close", () => this.listeners.delete(response)));
      return;
    }
    const { version } = this;
    const path = percentDecoded(pathname).slice(1) || "index.html";
    const file = this.shown(path);
    const bytes = file === undefined ? undefined : await readFile(file).catch(() => undefined);
    const type = lookup(path) ?? "application/octet-stream";
    if (bytes && type !== "text/html") return send(200, type, bytes);
    const page =
      bytes?.toString() ?? (path === "index.html" && this.shown("output.pdf") ? PDF_PAGE : undefined);
    send(
      page ? 200 : 404,
      "text/html; charset=utf-8",
      reloading(page ?? "<head></head>This is not published.", version),
    );
  }
}

/** Only what is sent has the script. The files stay as they would be without `--watch`. */
const reloading = (html: string, version: string): string =>
  html
    .replace(
      /(content="default-src 'none')([^"]*)/,
      (_, start: string, rest: string) =>
        `${start}; connect-src 'self'${rest}${rest.includes("script-src") ? "" : "; script-src 'self'"}`,
    )
    .replace("</head>", `<script src="${SCRIPT}?${version}"></script></head>`);
