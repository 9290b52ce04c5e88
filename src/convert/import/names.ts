import { isDeviceName } from "../../base/index.ts";
import { isNCName } from "../../xml/index.ts";

const LONGEST = 48;

/** Serves as an id and as the name of a file: "Build the kite" gives `build-the-kite`, or else `build-the-kite-2`. */
export function freeName(title: string, isTaken: (name: string) => boolean = () => false): string {
  const letters = [...title.toLowerCase().normalize().replace(/['’]/g, "")].map((each) =>
    /[\p{L}\p{M}\p{Nd}]/u.test(each) && isNCName(`_${each}`) ? each : " ",
  );
  const words =
    [...letters.join("").trim().replace(/ +/g, "-")].slice(0, LONGEST).join("").replace(/-$/, "") ||
    "untitled";
  const stem = isNCName(words) && !isDeviceName(words) ? words : `_${words}`;
  let name = stem;
  for (let count = 2; isTaken(name); count++) name = `${stem}-${count}`;
  return name;
}
