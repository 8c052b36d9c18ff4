// Messages that stand above every page. assets/app.css places them.

import { el } from "../player/dom.js";

const tray = document.body.appendChild(el("div", { class: "nb-tray" }));
const shown = new Map();

export function hide(key) {
  shown.get(key)?.remove();
  shown.delete(key);
}

// With `share`, a progress bar. `action` is a label and its function.
export function show(key, text, { share, failed, action, seconds, onClose = () => hide(key), closeLabel = "Dismiss" }) {
  const bar = shown.get(key)?.querySelector("progress");
  if (bar && share !== undefined) {
    bar.value = share; // a new message would lose a click on its button
    return;
  }
  hide(key);
  const message = el("div", { role: failed ? "alert" : "status" },
    text && el("span", {}, text),
    share !== undefined && el("progress", { value: share, "aria-label": text }),
    action && el("button", { type: "button", class: "action", onclick: action[1] }, action[0]),
    el("button", { type: "button", "aria-label": closeLabel, title: closeLabel, onclick: onClose }, "×"));
  shown.set(key, tray.appendChild(message));
  if (seconds) setTimeout(() => hide(key), 1000 * seconds);
}
