// The small row at the picture's edge: search, the menu of looks, zoom and full screen.

import { counted, el, iconButton, number } from "../dom.js";
import { choicesFor } from "../model/look.js";

const FIELDS = { colour: "Colour by", size: "Size by", layout: "Layout" };
const MATCHES_LISTED = 8;

export class Tools {
  constructor(player) {
    Object.assign(this, { player, matches: [], marked: 0 });
    const toggle = (name, label) => iconButton(name, label, () => (this.sheets[name].hidden ? this.open(name) : this.close()));
    this.toggles = { search: toggle("search", "Find someone"), menu: toggle("menu", "Colour, size and save") };
    this.sheets = { search: this.#searchSheet(), menu: this.#menuSheet() };
    this.element = el("div", { class: "tools" }, this.toggles.search, this.sheets.search, this.toggles.menu, this.sheets.menu,
      iconButton("zoomIn", "Zoom in", () => player.stage.zoom(1.35)), iconButton("zoomOut", "Zoom out", () => player.stage.zoom(1 / 1.35)),
      iconButton("fit", "Fit to view", () => player.stage.fit()),
      document.fullscreenEnabled && iconButton("full", "Full screen", () => (document.fullscreenElement ? document.exitFullscreen() : player.root.requestFullscreen())));
    this.close();
  }

  open(name) {
    this.close();
    this.sheets[name].hidden = false;
    this.toggles[name].ariaExpanded = true;
    if (name === "menu") return;
    this.field.focus({ preventScroll: true });
    this.field.select();
    this.#search();
  }

  // Whether a sheet was open.
  close() {
    const open = Object.values(this.sheets).find((sheet) => !sheet.hidden);
    if (open?.matches(":focus-within")) this.player.root.focus({ preventScroll: true });
    for (const name of Object.keys(this.sheets)) [this.sheets[name].hidden, this.toggles[name].ariaExpanded] = [true, false];
    return Boolean(open);
  }

  // `look` is what is on the screen now, chosen or by default.
  show(look) {
    const { graph, runs, chosen } = this.player;
    const choices = graph.drawn ? choicesFor(graph, runs[0]) : {};
    this.toggles.search.hidden = !graph.drawn;
    for (const [field, select] of Object.entries(this.selects)) {
      const offered = choices[field] ?? [];
      if (select.offered !== String(offered)) select.replaceChildren(...offered.map(([value, title]) => el("option", { value }, title)));
      Object.assign(select, { offered: String(offered), value: look[field] }).parentElement.hidden = offered.length < 2;
    }
    const awaited = Object.values(look).find((key) => this.player.lacks(key));
    this.waiting.textContent = !awaited ? "" : awaited === "arranged" ? "Arranging…" : `Measuring ${awaited}…`;
    this.reset.hidden = !Object.keys(chosen).length;
  }

  #menuSheet() {
    const { player } = this;
    this.selects = {};
    const rows = Object.entries(FIELDS).map(([field, label]) => {
      this.selects[field] = el("select", { "aria-label": label, onchange: ({ target }) => player.choose({ ...player.chosen, [field]: target.value }) });
      return el("label", {}, el("span", {}, label), this.selects[field]);
    });
    const button = (text, onclick, title) => el("button", { type: "button", class: "text", title, onclick }, text);
    this.waiting = el("p", { class: "waiting", role: "status" });
    this.reset = button("Reset", () => player.choose({}), "Back to the default look");
    const saves = ["png", "svg"].map((format) => button(format.toUpperCase(), () => player.save(format), `Save this picture as ${format.toUpperCase()}`));
    return el("div", { class: "sheet looks" }, ...rows, this.waiting, el("div", { class: "saves" }, el("span", {}, "Save as"), ...saves, this.reset));
  }

  #searchSheet() {
    this.field = el("input", {
      type: "search", role: "combobox", placeholder: "Part of a name", autocomplete: "off", spellcheck: "false",
      "aria-label": "Name to find", "aria-controls": "matches", "aria-expanded": "true", oninput: () => this.#search(), onkeydown: (event) => this.#onKey(event),
    });
    this.list = el("ul", { id: "matches", role: "listbox", "aria-label": "Matches" });
    this.tally = el("p", { class: "waiting", role: "status" });
    return el("div", { class: "sheet finder" }, this.field, this.list, this.tally);
  }

  #search() {
    const found = this.player.graph.find(this.field.value);
    Object.assign(this, { matches: found.slice(0, MATCHES_LISTED), marked: 0 });
    const more = found.length - MATCHES_LISTED;
    this.tally.textContent = more > 0 ? `and ${number(more)} more` : !found.length && this.field.value.trim() ? "Nobody by that name." : "";
    this.#list();
  }

  #list() {
    const { names, degrees } = this.player.graph;
    this.list.replaceChildren(...this.matches.map((node, place) => el("li",
      { id: `match-${place}`, role: "option", "aria-selected": String(place === this.marked), onclick: () => this.#take(node) },
      el("span", {}, names[node]), el("small", {}, counted(degrees[node], "tie")))));
    this.field.setAttribute("aria-activedescendant", `match-${this.marked}`);
  }

  #onKey(event) {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!this.matches.length || !(move || event.key === "Enter")) return;
    event.preventDefault();
    if (!move) return this.#take(this.matches[this.marked]);
    this.marked = (this.marked + move + this.matches.length) % this.matches.length;
    return this.#list();
  }

  #take(node) {
    this.close();
    this.player.select(node, { closer: true });
  }
}
