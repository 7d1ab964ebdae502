// The planner's script, for a page with an open system. Each module sets up its own listeners.

import "./tabs.js";
import "./scenario.js";
import "./search.js";
import "./sweep.js";
import "./simulate.js";
import "./drag.js";
import "./select.js";
import "./edit.js";
import "./decide.js";
import "./history.js";
import "./load.js";
import "./download.js";
import "./watch.js";

// No form of this page is sent by the browser itself.
document.addEventListener("submit", (event) => event.preventDefault());
