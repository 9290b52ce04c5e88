import { repeating } from "../contest.js";
import { underLoad } from "../team.js";

const figure = (label, name) => repeating(label, async () => (await underLoad())[name]);

export default {
  title: "500 people in 250 topics, each pressing a key a second",
  shapes: [],
  mostRounds: 1,
  contenders: () => ({
    processor: figure("processor time for a key", "msPerKey"),
    delay: figure("from a key to the other", "delays"),
    saved: figure("until the files follow", "savedAfterMs"),
    promise: repeating("two seconds", () => 2000),
  }),
  targets: [{ of: "saved", against: "promise", within: 1 }],
};
