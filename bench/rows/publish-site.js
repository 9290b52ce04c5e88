import { growthRow } from "../publishing.js";

export default growthRow("Publishing a site", "site", "time");
