import { growthRow } from "../publishing.js";

export default growthRow("Publishing a PDF", "book.pdf", "time");
