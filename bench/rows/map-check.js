import { generatedMap } from "../maps.js";
import { validating } from "../programs.js";

const contender = ({ label, path }) => validating(label, async () => [await path()]);

export default {
  title: "tagwright validate on a map, at ten times the topics",
  shapes: [],
  mostRounds: 3,
  contenders: () => ({ large: contender(generatedMap(5000)), small: contender(generatedMap(500)) }),
  targets: [{ of: "large", against: "small", within: 12 }],
};
