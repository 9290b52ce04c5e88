import { type ReactNode, useMemo } from "react";
import { differencesBetween, readVersion } from "../../../diff/index.ts";
import { useWorkbench } from "../../services/index.ts";
import { useAwaited } from "../../ui/index.ts";
import { readingFor } from "./versions.ts";
import "./compare.css";

/** How many places differ, and the first of them, in one line. */
export function DifferenceSummary({
  path,
  old,
  current,
}: Readonly<Record<"path" | "old" | "current", string>>): ReactNode {
  const wb = useWorkbench();
  const finding = useMemo(async () => {
    const { dialect, toXml } = await readingFor(wb, path, [old, current]);
    return differencesBetween(readVersion(toXml(old), dialect), readVersion(toXml(current), dialect));
  }, [wb, path, old, current]);
  const found = useAwaited(useMemo(() => finding.catch(() => undefined), [finding]));
  if (!found) return null;
  const [first] = found;
  if (!first) return <p>The text is the same, apart from its layout or its encoding.</p>;
  return (
    <p className="compare-summary">
      {found.length === 1 ? "1 place differs" : `${found.length} places differ`}. Line {first.new.line}:{" "}
      <samp>
        {first.context?.[0]}
        {first.before && <del>{first.before}</del>}
        {first.after && <ins>{first.after}</ins>}
        {first.context?.[1]}
      </samp>
    </p>
  );
}
