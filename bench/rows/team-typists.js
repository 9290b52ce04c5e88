import { typingTogether } from "../team.js";

export default {
  title: "From a key to the others' sockets, with everyone typing in one topic",
  shapes: [],
  percent: 95,
  contenders: () => ({ many: typingTogether(50), two: typingTogether(2) }),
  targets: [{ of: "many", against: "two", within: 3 }],
};
