import { effect } from "@preact/signals";
import { render } from "preact";

import "./app/theme.css";
import "./app/layout.css";
import "./controls/controls.css";
import "./controls/paper.css";
import "./curve/curve.css";
import "./surfaces/surfaces.css";
import "./section/section.css";
import "./view/view.css";
import "./outline/outline.css";
import "./drawing/drawing.css";
import "./slices/slices.css";
import "./intersect/intersect.css";
import "./controls/dialog.css";
import "./files/files.css";
import "./share/share.css";
import "./access/access.css";
import "./teach/teach.css";
import "./how/plot.css";
import "./how/how.css";
import "./compare/compare.css";

import { App } from "./app/App.jsx";
import { pageState } from "./app/state.js";
import { startComputing } from "./compute/answers.js";
import { followAddress } from "./document/address.js";
import { keepHistory } from "./document/history.js";
import { title } from "./document/store.js";
import { saveForOffline } from "./offline/saving.js";

startComputing();
keepHistory();
followAddress();
saveForOffline();
effect(() => {
  document.body.dataset.state = pageState.value;
});
effect(() => {
  document.title = title.value ? `${title.value} – Quadrica` : "Quadrica";
});
render(<App />, /** @type {HTMLElement} */ (document.getElementById("app")));
