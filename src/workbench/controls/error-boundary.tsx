import { Component, type ReactNode } from "react";
import { messageOf } from "../files/read-content.ts";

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
        <button className="wb-button" onClick={() => this.setState({ message: undefined })}>
          Try again
        </button>
      </div>
    );
  }
}
