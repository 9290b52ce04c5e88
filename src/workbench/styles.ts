/** The styles of the whole window. They are imported last, and so win over a feature's where both are as specific. */
import "./ui/controls.css";
import "./shell/shell.css";
import "./shell/editor-area.css";
