import { FileCode, FileImage, FileText } from "lucide-react";
import type { ReactNode } from "react";
import { kindByName } from "../files/file-kind.ts";

export function FileIcon({ path }: { readonly path: string }): ReactNode {
  const kind = kindByName(path) ?? "xml";
  const Icon = kind === "image" ? FileImage : kind === "text" ? FileCode : FileText;
  return <Icon size={15} className="wb-file-icon" data-kind={kind} />;
}
