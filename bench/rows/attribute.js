import { sameAtAnySize } from "../editor.js";

export default sameAtAnySize({
  title: "Edit an attribute",
  measure: (editor) =>
    editor.timeScript(() => {
      const { controller, selection } = tagwright.active;
      controller.setAttribute("role", `r${performance.now()}`, controller.getNodeAtOffset(selection.head));
    }),
});
