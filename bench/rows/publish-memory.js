import { growthRow } from "../publishing.js";

export default growthRow("Memory for publishing a site", "site", "memory");
