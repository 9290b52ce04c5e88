/** Edits a formula, as LaTeX or MathML, or a drawing as SVG, beside a live preview. */
import { type KeyboardEvent, type ReactNode, useMemo, useRef, useState } from "react";
import { type Outcome, pictureKind, type TagwrightDocument } from "../../../edit/index.ts";
import { formulaAt } from "../../../features/media/index.ts";
import { standaloneXml } from "../../../model/index.ts";
import { drawFormula, readFormula, svgUrl } from "../../../view/index.ts";
import { attributeValue, type TreeElement } from "../../../xml/index.ts";
import type { Workbench } from "../../services/index.ts";
import {
  CheckField,
  type Close,
  Dialog,
  DialogButtons,
  Message,
  messageOf,
  PushButton,
  showDialog,
  TextArea,
} from "../../ui/index.ts";
import "./images.css";
import temml from "temml";

/** What each shows, and the LaTeX that it writes. The caret goes between the first braces. */
// prettier-ignore
const SNIPPETS = [
  ["Fraction", "a⁄b", "\\frac{}{}"], ["Power", "xⁿ", "^{}"], ["Index", "xᵢ", "_{}"], ["Root", "√", "\\sqrt{}"],
  ["Sum", "∑", "\\sum_{}^{}"], ["Integral", "∫", "\\int_{}^{}"], ["Times", "×", "\\times "], ["Plus or minus", "±", "\\pm "],
  ["At most", "≤", "\\le "], ["At least", "≥", "\\ge "], ["Pi", "π", "\\pi "], ["Infinity", "∞", "\\infty "], ["Words", "abc", "\\text{}"],
] as const;

export async function insertEquation(wb: Workbench, doc: TagwrightDocument): Promise<Outcome> {
  const refusal = doc.actions.get("equation.insert")!.refusal!(doc, { xml: "<math><mi>x</mi></math>" });
  if (refusal) return refusal;
  await showDialog(wb, (close) => <EquationDialog doc={doc} close={close} />);
}

export async function editEquation(wb: Workbench, doc: TagwrightDocument): Promise<Outcome> {
  const picture = formulaAt(doc.editor.draft());
  if (!picture) return "Select an equation first.";
  const xml = standaloneXml(picture.node);
  const old = {
    source: latexOf(xml) ?? xml,
    isDrawing: pictureKind(picture) === "svg",
    isBlock: picture.attribute("display") === "block",
  };
  await showDialog(wb, (close) => <EquationDialog doc={doc} old={old} close={close} />);
}

interface EquationDialogProps {
  readonly doc: TagwrightDocument;
  readonly old?: { readonly source: string; readonly isDrawing: boolean; readonly isBlock: boolean };
  readonly close: Close<void>;
}

function EquationDialog({ doc, old, close }: EquationDialogProps): ReactNode {
  const area = useRef<HTMLTextAreaElement>(null);
  const [source, setSource] = useState(old?.source ?? "");
  const [isBlock, setBlock] = useState(old?.isBlock ?? doc.caret.parent.isEmpty);
  const action = old ? "equation.set" : "equation.insert";
  const isMarkup = old?.isDrawing || /^\s*<[\w?]/.test(source);
  const { xml, fault } = useMemo((): { xml?: string; fault?: string } => {
    if (!source.trim()) return {};
    try {
      const written = isMarkup ? source : mathOfLatex(source, isBlock);
      const refusal = doc.actions.get(action)!.refusal!(doc, { xml: written, block: isBlock });
      return refusal ? { fault: refusal } : { xml: written };
    } catch (error) {
      return { fault: messageOf(error) };
    }
  }, [doc, action, source, isMarkup, isBlock]);

  async function accept(): Promise<void> {
    if (source === old?.source || (xml && !(await doc.run(action, { xml, block: isBlock })))) close();
  }
  function write(snippet: string): void {
    const field = area.current!;
    const caret = field.selectionStart + (snippet.indexOf("{}") + 1 || snippet.length);
    field.setRangeText(snippet);
    field.setSelectionRange(caret, caret);
    field.focus();
    setSource(field.value);
  }
  const onKeyDown = ({ key, ctrlKey, metaKey }: KeyboardEvent): void =>
    void (key === "Enter" && (ctrlKey || metaKey) && accept());

  const title = old?.isDrawing ? "Edit drawing" : old ? "Edit equation" : "Insert equation";
  return (
    <Dialog
      title={title}
      size="medium"
      onSubmit={accept}
      actions={<DialogButtons submit={old ? "Apply" : "Insert"} isDisabled={!xml} close={close} />}
    >
      <TextArea
        ref={area}
        label={old?.isDrawing ? "SVG" : "LaTeX or MathML"}
        className="equation-source"
        rows={isMarkup ? 10 : 3}
        autoFocus
        placeholder="E = mc^2"
        value={source}
        onKeyDown={onKeyDown}
        onChange={setSource}
      />
      {!isMarkup && (
        <div className="equation-snippets">
          {SNIPPETS.map(([label, sign, snippet]) => (
            <PushButton
              label={sign}
              key={label}
              aria-label={label}
              title={label}
              onClick={() => write(snippet)}
            />
          ))}
        </div>
      )}
      <div className="picture-preview" role="status" aria-label="Preview">
        {xml && (old?.isDrawing ? <img src={svgUrl(xml)} alt="" /> : <Formula xml={xml} />)}
        {fault && (
          <small className="wb-danger">
            <Message text={fault} />
          </small>
        )}
      </div>
      {!old && <CheckField label="On a line of its own" value={isBlock} onChange={setBlock} />}
    </Dialog>
  );
}

function Formula({ xml }: { readonly xml: string }): ReactNode {
  return <span className="tw-formula" ref={(holder) => holder?.replaceChildren(drawFormula(xml) ?? "")} />;
}

/** The LaTeX is kept in the formula, as the annotation that other tools use too. */
const ENCODING = "application/x-tex";

/** Throws with the cause if the LaTeX has a fault. */
function mathOfLatex(latex: string, isBlock: boolean): string {
  const markup = temml.renderToString(latex, {
    annotate: true,
    xml: true,
    displayMode: isBlock,
    throwOnError: true,
  });
  // Classes and styles are for Temml's own stylesheet, and mean nothing in a document.
  return markup.replace(/<[^>]+>/g, (tag) => tag.replace(/ (class|style)="[^"]*"/g, ""));
}

function latexOf(math: string): string | undefined {
  const partsOf = (element?: TreeElement): TreeElement[] =>
    element?.children.filter((child) => typeof child !== "string") ?? [];
  const [semantics, ...others] = partsOf(readFormula(math));
  const annotation = partsOf(semantics).find(({ tag }) => attributeValue(tag, "encoding") === ENCODING);
  return others.length === 0 ? annotation?.children.join("") : undefined;
}
