// Everyone in a sortable table, linked to the picture. Only the rows in sight exist.

import { el, number, shown } from "../dom.js";

const ROWS_BEYOND = 8;
const collator = new Intl.Collator(undefined, { numeric: true });

export class PeopleTable {
  constructor(player) {
    Object.assign(this, { player, graph: player.graph, sorting: { key: "degrees", falling: true } });
    [this.head, this.body] = [el("tr"), el("tbody")];
    this.table = el("table", { "aria-label": "People", "aria-rowcount": this.graph.size + 1 }, el("thead", {}, this.head), this.body);
    this.element = el("div", { class: "people", tabindex: 0, onscroll: () => this.#fill(), onkeydown: (event) => this.#onKey(event) }, this.table);
  }

  get #columns() {
    const { graph } = this;
    const measure = (key, title, hint, text) => ({ key, title, hint, text, values: graph[key], numeric: true });
    const fixed = (value) => value.toFixed(3);
    return [
      { key: "names", title: "Name", values: graph.names, text: String },
      measure("degrees", "Ties", "How many people they are tied to", number),
      measure("eccentricity", "Eccentricity", "Hops to the one farthest from them in their piece", String),
      measure("closeness", "Closeness", "One over their average hops to those whom they reach, times the share that they reach", fixed),
      measure("betweenness", "Betweenness", "The share of the others' shortest paths that pass through them", fixed),
      ...graph.attributes.map(({ name, values, numeric }) => ({ key: `attribute:${name}`, title: name, values, numeric, text: shown })),
    ].filter(({ key, values }) => values || this.player.lacks(key));
  }

  show() {
    const { player, sorting } = this;
    const columns = (this.columns = this.#columns);
    const values = columns.find(({ key }) => key === sorting.key).values ?? this.graph.degrees;
    const resorted = values !== this.sortedBy?.values || sorting !== this.sortedBy.sorting;
    if (resorted) {
      const compare = (a, b) => (sorting.falling ? -1 : 1) * (typeof a === "number" ? a - b : collator.compare(a, b));
      this.order = [...values.keys()].sort((a, b) => (values[a] == null || values[b] == null ? (values[a] == null) - (values[b] == null) : compare(values[a], values[b])));
      this.sortedBy = { values, sorting };
    }
    const focused = [...this.head.children].findIndex((cell) => cell.matches(":focus-within"));
    this.head.replaceChildren(...columns.map((column) => el("th",
      { class: column.numeric && "number", "aria-sort": column.key === sorting.key && (sorting.falling ? "descending" : "ascending"), style: `width:${widthOf(column)}em` },
      el("button", { type: "button", title: column.hint ?? column.title, onclick: () => this.#sortBy(column) }, column.title))));
    this.head.children[focused]?.firstChild.focus({ preventScroll: true });
    this.table.style.minWidth = `${columns.reduce((sum, column) => sum + widthOf(column), 0)}em`;
    this.#fill();
    if (player.selected != null && player.selected !== this.selected) this.#reveal(this.order.indexOf(player.selected));
    this.selected = player.selected;
  }

  #sortBy({ key, numeric }) {
    this.sorting = { key, falling: key === this.sorting.key ? !this.sorting.falling : Boolean(numeric) && key !== "eccentricity" };
    this.element.scrollTop = 0;
    this.player.want([key]);
    this.show();
  }

  #ask(event, key) {
    event.stopPropagation();
    this.player.want([key]);
    this.#fill();
  }

  #fill() {
    const { player, order, element } = this;
    const height = this.head.offsetHeight || 27;
    const first = Math.max(Math.floor(element.scrollTop / height) - ROWS_BEYOND, 0);
    const nodes = order.slice(first, first + Math.ceil(Math.max(element.clientHeight, 700) / height) + 2 * ROWS_BEYOND);
    const gap = (rows) => el("tr", { "aria-hidden": "true", style: `height:${rows * height}px` });
    const cell = (node) => ({ key, values, text, numeric }) => {
      // A slow measure waits to be asked for.
      if (!values && !player.wanted.has(key) && node === order[0]) return el("td", { class: "number ask", onclick: (event) => this.#ask(event, key) }, "measure");
      const content = values ? text(values[node]) : player.wanted.has(key) ? "…" : "";
      const dot = key === "names" && el("i", { style: `background:${player.colourOf(node)}` });
      return el("td", { class: numeric && "number", title: numeric ? null : content }, dot, content);
    };
    const row = (node, at) => el("tr",
      { style: `height:${height}px`, "aria-rowindex": first + at + 2, "aria-selected": String(node === player.selected), onclick: () => player.select(node === player.selected ? null : node) },
      ...this.columns.map(cell(node)));
    this.body.replaceChildren(gap(first), ...nodes.map(row), gap(order.length - first - nodes.length));
  }

  #reveal(place) {
    const { element } = this;
    const height = this.head.offsetHeight;
    const offset = place * height - element.scrollTop;
    if (offset < 0 || offset > element.clientHeight - 2 * height) element.scrollTop += offset - element.clientHeight / 2 + height;
    this.#fill();
  }

  #onKey(event) {
    const next = this.order[this.order.indexOf(this.player.selected) + { ArrowDown: 1, ArrowUp: -1 }[event.key]];
    if (next == null || event.shiftKey) return;
    event.preventDefault();
    this.player.select(next);
  }
}

function widthOf({ key, title, numeric }) {
  return key === "names" ? 10.5 : numeric ? Math.min(0.47 * title.length + 2.3, 10) : 10;
}
