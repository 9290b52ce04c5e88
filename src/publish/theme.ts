/** The few settings that make a publication a company's own. A stylesheet does the rest. */
import { isWebImage, UnavailableFileError } from "../assembly/index.ts";
import type { ThemeSettings } from "../framework/index.ts";
import type { Attachment, Attachments } from "./attachments.ts";
import { cssString } from "./html.ts";

export interface Theme extends Omit<ThemeSettings, "logo" | "cover" | "css" | "fonts"> {
  readonly logo?: Attachment;
  readonly cover?: Attachment;
  readonly fonts: NonNullable<ThemeSettings["fonts"]>;
}

/** Its images are URLs. Rejects with an `UnavailableFileError` if one cannot be shown. */
export async function readTheme(
  { logo, cover, color, dark, fonts = {}, header, footer }: ThemeSettings,
  attachments: Attachments,
): Promise<Theme> {
  async function read(name: string, url: string | undefined): Promise<Attachment | undefined> {
    const image = url === undefined ? undefined : await attachments.read(url);
    if (typeof image === "string")
      throw new UnavailableFileError(`The ${name} cannot be published. ${image}`);
    if (image && !isWebImage(image.name))
      throw new UnavailableFileError(
        `A browser cannot show the ${name} "${image.name}". Use SVG, PNG or JPEG.`,
      );
    return image;
  }
  return {
    logo: await read("logo", logo),
    cover: await read("cover", cover),
    color,
    dark,
    fonts,
    header,
    footer,
  };
}

/** Its fonts, as the variables that the built-in stylesheets use. */
export function fontVariables({ fonts: { text, heading = text, code } }: Theme): Record<string, string> {
  return {
    ...(text && { "--tw-sans": `${families(text)},sans-serif` }),
    ...(heading && { "--tw-serif": `${families(heading)},sans-serif` }),
    ...(code && { "--tw-mono": `${families(code)},monospace` }),
  };
}

/** Its colour and fonts for a browser, to follow `publish.css`. */
export function themeCss(theme: Theme): string {
  const { color } = theme;
  const variables = Object.entries({
    ...fontVariables(theme),
    ...(color && {
      "--tw-brand": color,
      "--tw-link": `light-dark(${legible(color, 0)},${legible(color, 255)})`,
    }),
  });
  if (variables.length === 0) return "";
  const links = color ? "main,main>section{--doc-link:var(--tw-link)}" : "";
  return `@layer frame {\n:root{${variables.map((pair) => pair.join(":")).join(";")}}${links}\n}`;
}

const GENERIC_FAMILY = /^(serif|sans-serif|monospace|cursive|fantasy|system-ui|ui-[a-z-]+)$/;

const families = (list: string): string =>
  list
    .split(",")
    .map((name) => name.trim())
    .map((name) => (GENERIC_FAMILY.test(name) ? name : cssString(name.replace(/^["']|["']$/g, ""))))
    .join();

/** Of a colour, as WCAG defines it. */
function luminanceOf(channels: readonly number[]): number {
  const [red, green, blue] = channels
    .map((channel) => channel / 255)
    .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red! + 0.7152 * green! + 0.0722 * blue!;
}

/** Text within these has a contrast of 4.5 even on the tinted boxes of a light page, and of a dark one. */
const [LIGHTEST_ON_LIGHT, DARKEST_ON_DARK] = [0.135, 0.36];

/** The colour, moved towards black (0) for a light page or white (255) for a dark one until it can be read as text. */
export function legible(color: string, towards: 0 | 255 = 0): string {
  const own = [1, 3, 5].map((start) => parseInt(color.slice(start, start + 2), 16));
  for (let share = 0; ; share += 0.02) {
    const mixed = own.map((channel) => Math.round(channel + (towards - channel) * share));
    const luminance = luminanceOf(mixed);
    if (towards === 0 ? luminance <= LIGHTEST_ON_LIGHT : luminance >= DARKEST_ON_DARK)
      return `#${mixed.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
  }
}
