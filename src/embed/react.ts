import {
  createElement,
  type CSSProperties,
  type ReactNode,
  type Ref,
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useRef,
} from "react";
import type { TagwrightDocument } from "../edit/index.ts";
import type { TagwrightElement } from "./element.ts";
import type { EditorOptions, EditorStorage } from "./options.ts";
import "./element.ts";

export type { EditorStorage, TagwrightElement };

export interface TagwrightEditorProps extends Readonly<EditorOptions> {
  /** Writing a large document out takes time; without this handler, it is not done. */
  readonly onChange?: (value: string, doc: TagwrightDocument) => void;
  readonly onLoad?: (doc: TagwrightDocument) => void;
  readonly onSave?: () => void;
  readonly onError?: (error: Error) => void;
  readonly theme?: "light" | "dark";
  readonly className?: string;
  readonly style?: CSSProperties;
  readonly ref?: Ref<TagwrightElement>;
}

/** How many edits late the host may hand a value back, and it still count as the editor's own. */
const MAX_ECHOES = 50;

export function TagwrightEditor(props: TagwrightEditorProps): ReactNode {
  const { value, path, storage, frameworks, readOnly, tagMode, author, theme, className, style, ref } = props;
  const editor = useRef<TagwrightElement>(null);
  const echoes = useRef<string[]>([]);
  useImperativeHandle(ref, () => editor.current!, []);

  const handle = useEffectEvent((event: Event): void => {
    const element = editor.current!;
    if (event.type === "load") props.onLoad?.(element.doc!);
    if (event.type === "save") props.onSave?.();
    if (event instanceof ErrorEvent) props.onError?.(event.error);
    if (event.type !== "change" || !props.onChange) return;
    echoes.current = [...echoes.current.slice(1 - MAX_ECHOES), element.value!];
    props.onChange(echoes.current.at(-1)!, element.doc!);
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["load", "change", "save", "error"])
      editor.current!.addEventListener(type, handle, listening);
    return () => listening.abort();
  }, []);

  useEffect(
    () => void Object.assign(editor.current!, { path, storage, frameworks, readOnly, author }),
    [path, storage, frameworks, readOnly, author],
  );
  useEffect(() => void (editor.current!.tagMode = tagMode), [tagMode]);
  useEffect(() => {
    const echo = value === undefined ? -1 : echoes.current.indexOf(value);
    echoes.current = echo < 0 ? [] : echoes.current.slice(echo + 1);
    if (echo < 0) editor.current!.value = value;
  }, [value]);

  return createElement("tagwright-editor", { ref: editor, theme, className, style });
}
