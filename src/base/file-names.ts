/** The names that every system can give to a file. A project is often shared between systems. */

const DEVICE = /^(con|prn|aux|nul|(com|lpt)[\d¹²³])(?= *(\.|$))/i;

/** Windows keeps these for devices, with any extension. */
export const isDeviceName = (name: string): boolean => DEVICE.test(name);

/** `con.html` gives `con_.html`. */
export const avoidingDevices = (name: string): string => name.replace(DEVICE, "$1_");

/** Why Windows cannot have a file or a folder of this name, as a clause. */
export function whyNotAName(name: string): string | undefined {
  const [forbidden] = /[:*?"<>|\p{Cc}]/u.exec(name) ?? [];
  if (forbidden) return `a name cannot hold \`${forbidden}\``;
  if (/[. ]$/.test(name)) return "a name cannot end with a dot or a space";
  return isDeviceName(name) ? `Windows keeps the name \`${DEVICE.exec(name)![0]}\` for a device` : undefined;
}
