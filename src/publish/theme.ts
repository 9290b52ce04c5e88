/** The few settings that make a publication a company's own. A stylesheet does the rest. */
import { isWebImage, UnavailableFileError } from "../assembly/index.ts";
import type { ThemeSettings } from "../framework/index.ts";
import type { Attachment, Attachments } from "./attachments.ts";

export interface Theme extends Omit<ThemeSettings, "logo" | "css" | "fonts"> {
  readonly logo?: Attachment;
  readonly fonts: NonNullable<ThemeSettings["fonts"]>;
}

/** `logo` is a URL. Rejects with an `UnavailableFileError` if that cannot be shown. */
export async function readTheme(
  { logo: url, color, fonts = {}, header, footer }: ThemeSettings,
  attachments: Attachments,
): Promise<Theme> {
  const logo = url === undefined ? undefined : await attachments.read(url);
  if (typeof logo === "string") throw new UnavailableFileError(`The logo cannot be published. ${logo}`);
  if (logo && !isWebImage(logo.name))
    throw new UnavailableFileError(`A browser cannot show the logo "${logo.name}". Use SVG, PNG or JPEG.`);
  return { logo, color, fonts, header, footer };
}
