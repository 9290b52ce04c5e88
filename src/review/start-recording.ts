import type { StartRecording } from "../edit/index.ts";
import type { Codec } from "../xml/index.ts";
import { Operation } from "./operation.ts";
import { Recorder as ReviewRecorder } from "./recorder.ts";

/** What the commands of review use, beyond what the kernel does. */
declare module "../edit/recorder.ts" {
  interface Recorder {
    recordingAs: ReviewRecorder["recordingAs"];
    prepareToAnnotate: ReviewRecorder["prepareToAnnotate"];
    beginOperation(): void;
  }
  interface Operation {
    newId(): string;
  }
}

export const recordingIn =
  (codec: Codec): StartRecording =>
  (markers, operation) =>
    new ReviewRecorder(
      markers,
      typeof operation === "object" ? (operation as Operation) : new Operation(markers, undefined, operation),
      codec,
    );
