import { repeating } from "../contest.js";
import { underLoad } from "../team.js";

export default {
  title: "The most memory that a team's server takes, its database included",
  shapes: [],
  unit: "MB",
  mostRounds: 1,
  contenders: () => ({
    server: repeating("500 people in 250 topics", async () => (await underLoad()).megabytes),
    limit: repeating("a gigabyte", () => 1000),
  }),
  targets: [{ of: "server", against: "limit", within: 1 }],
};
