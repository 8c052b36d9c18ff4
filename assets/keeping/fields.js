// The controls. They hold nothing, so a popover may close over them at any time.

import { el } from "../player/dom.js";
import { bring, forget } from "./keeper.js";

const MOST_SHOWN = 1_000_000; // characters; a longer text would hold up the page, and is read at once
let unread = "";

// The popover has done its work, and would hide the result.
const closeAround = (control) => control.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape", bubbles: true, composed: true }));

function file({ slot, label }) {
  const input = el("input", { type: "file", "aria-label": label });
  input.onchange = () => {
    const [chosen] = input.files;
    if (!chosen) return;
    bring(slot, chosen.name, chosen);
    input.value = ""; // or the same file could not be chosen again
    closeAround(input);
  };
  const zone = el("div", { class: "field zone" }, el("strong", {}, "Choose a file, or drop it here"), el("span", {}, label), input);
  input.ondragenter = () => zone.classList.add("over");
  input.ondragleave = input.ondrop = () => zone.classList.remove("over");
  return zone;
}

function paste({ slot, label }) {
  const area = el("textarea", { placeholder: "Ada, Ben\nBen, Cy", rows: 8, oninput: () => (unread = area.value) }, unread);
  const read = (text) => {
    bring(slot, "", new Blob([text]));
    closeAround(area);
  };
  area.onpaste = (pasting) => {
    const added = pasting.clipboardData.getData("text/plain");
    if (added.length <= MOST_SHOWN) return;
    pasting.preventDefault();
    read(area.value.slice(0, area.selectionStart) + added + area.value.slice(area.selectionEnd));
  };
  const button = el("button", { type: "button", class: "primary", onclick: () => read(area.value) }, "Read the text");
  return el("div", { class: "field" }, el("label", {}, label, area), button);
}

const forgetting = ({ label }) => el("div", { class: "field" }, el("button", { type: "button", onclick: forget }, label));

export const FIELDS = { file, paste, forgetting };
