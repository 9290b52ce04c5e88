/** Long enough for the browser to have taken the download over. */
const DOWNLOAD_LIFETIME_MS = 60_000;

export function download(name: string, bytes: Uint8Array): void {
  // With no type, some browsers guess one and add its extension to the name.
  const blob = new Blob([bytes as Uint8Array<ArrayBuffer>], { type: "application/octet-stream" });
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME_MS);
}
