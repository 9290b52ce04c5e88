import { CircleAlert, TriangleAlert } from "lucide-react";
import { Component, type ReactNode } from "react";
import { PushButton } from "./buttons.tsx";
import { messageOf } from "./wording.ts";

/** Shows a message with its `backticked` names as code. */
export function Message({ text }: { readonly text: string }): ReactNode {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part));
}

export function SeverityIcon({ severity }: { readonly severity: "error" | "warning" }): ReactNode {
  const Icon = severity === "error" ? CircleAlert : TriangleAlert;
  return <Icon size={14} className="severity" data-severity={severity} role="img" aria-label={severity} />;
}

interface Props {
  /** As the start of a sentence: "The Outline panel". */
  readonly name: string;
  readonly children: ReactNode;
}

/** Keeps a failure in one part of the page from taking the others, or any edits, with it. */
export class ErrorBoundary extends Component<Props, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children;
    return (
      <div className="wb-crash" role="alert">
        <span>
          {this.props.name} stopped working: {this.state.message} Your edits are kept, and you can still save.
        </span>
        <PushButton label="Try again" onClick={() => this.setState({ message: undefined })} />
      </div>
    );
  }
}

/** Why a dialog cannot go on. Nothing is drawn while there is no text. */
export function Alert({
  text,
  className,
}: {
  readonly text: string | undefined;
  readonly className?: string;
}): ReactNode {
  return (
    text && (
      <p className={className} role="alert">
        <Message text={text} />
      </p>
    )
  );
}
