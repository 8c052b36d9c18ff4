// One to four panes that share a camera, with their legend and whatever lies over them.

import { clamp, el, reducedMotion } from "./dom.js";
import { MOST_SCALE, fitted, roomPerNode } from "./drawing/camera.js";
import { Pane } from "./drawing/pane.js";
import { SvgPen } from "./pens/pens.js";

export class Stage {
  // `covers` are the controls that labels must keep clear of. `clicked` gets a node or null, and the pane.
  constructor(covers, clicked, widened) {
    Object.assign(this, { covers, clicked, widened, panes: [], touched: false, widening: 1 });
    this.grid = el("div", { class: "panes" });
    this.legend = el("ul", { class: "legend", "aria-label": "Legend" });
    this.foot = el("div", { class: "foot" }, this.legend);
    this.element = el("div", { class: "stage" }, this.grid, this.foot, ...covers);
    this.resizes = new ResizeObserver(() => this.#measure() && this.panes.forEach((pane) => pane.redraw()));
  }

  build(graph, count) {
    this.destroy();
    Object.assign(this, { graph, touched: false });
    this.panes = Array.from({ length: count }, () => Object.assign(new Pane(this), { title: el("div", { class: "title" }), caption: el("div", { class: "caption" }) }));
    this.grid.dataset.count = count;
    this.grid.replaceChildren(...this.panes.map((pane) => el("div", { class: "pane" }, pane.title, pane.element, pane.caption)));
    for (const pane of this.panes) this.resizes.observe(pane.element);
  }

  show(scenes, legend, withNewcomer, animate) {
    this.legend.replaceChildren(...legend.map(legendItem));
    // The legend may take a second line over the picture's margin, so that the picture stays put from step to step.
    const line = this.legend.firstChild?.offsetHeight ?? 0;
    this.foot.style.setProperty("--more", `${Math.max(this.legend.offsetHeight - (this.panes.length > 1 ? 1.5 : 2.5) * line, 0)}px`);
    const moved = this.places !== this.graph.places || withNewcomer !== this.withNewcomer;
    Object.assign(this, { places: this.graph.places, withNewcomer });
    this.panes.forEach((pane) => (pane.scene = null));
    this.#measure();
    if (moved) this.fit();
    this.panes.forEach((pane, place) => pane.show(scenes[place], animate));
  }

  #measure() {
    const changed = this.panes.filter((pane) => pane.measure()).length > 0;
    if (changed && !this.touched) this.fit();
    return changed;
  }

  get #whole() {
    const { width, height } = this.panes[0].view;
    return fitted(this.graph, width, height, this.withNewcomer);
  }

  // The boxes of what lies over a pane, in its own pixels.
  overlays(pane) {
    const origin = pane.element.getBoundingClientRect();
    return [pane.title, this.legend, ...this.covers].map((cover) => cover.getBoundingClientRect()).filter(({ width }) => width)
      .map(({ left, top, width, height }) => [left + width / 2 - origin.left, top + height / 2 - origin.top, width, height]);
  }

  fit() {
    const view = this.#whole;
    if (view.widening !== this.widening) queueMicrotask(this.widened);
    Object.assign(this, { touched: false, widening: view.widening });
    this.#look(view);
  }

  zoom(factor, across = 0, down = 0) {
    const { x, y, scale } = this.panes[0].view;
    this.touched = true;
    this.#look({ x: x + across / scale, y: y + down / scale, scale: clamp(scale * factor, 0.001, MOST_SCALE) });
  }

  #look(view) {
    cancelAnimationFrame(this.flight);
    this.flight = null;
    for (const pane of this.panes) pane.look(view);
  }

  // Puts a node in the middle of what the `card` leaves free: if `closer`, near enough to read its neighbours' names,
  // and else only if it is out of sight.
  goTo(node, closer, card) {
    const [{ view: from, layout }, whole] = [this.panes[0], this.#whole];
    if (!closer && layout.x[node] > 0 && layout.y[node] > 0 && layout.x[node] < from.width && layout.y[node] < from.height) return;
    const near = whole.scale * clamp(40 / roomPerNode(this.graph, whole), 1.25, 3.5);
    const scale = closer ? Math.max(from.scale, near) : from.scale;
    const aside = (Math.min(card.offsetWidth, from.width / 2) / 2) * (card.offsetLeft < card.offsetWidth / 2 ? -1 : 1);
    const to = { x: this.places.x[node] * this.widening + aside / scale, y: this.places.y[node], scale };
    const began = performance.now();
    const fly = () => {
      const share = reducedMotion() ? 1 : 1 - (1 - Math.min((performance.now() - began) / 400, 1)) ** 3;
      this.#look(Object.fromEntries(Object.keys(to).map((key) => [key, from[key] + (to[key] - from[key]) * share])));
      if (share < 1) this.flight = requestAnimationFrame(fly);
    };
    this.touched = true;
    fly();
  }

  cameraMoved(source) {
    this.touched = true;
    for (const pane of this.panes) if (pane !== source) pane.look(source.view);
  }

  moveNode(node, x, y) {
    const { places } = this;
    [places.x[node], places.y[node], places.moves, this.touched] = [x, y, (places.moves ?? 0) + 1, true];
    for (const pane of this.panes) pane.redraw();
  }

  destroy() {
    cancelAnimationFrame(this.flight);
    this.resizes.disconnect();
    for (const pane of this.panes) pane.destroy();
  }
}

function legendItem({ label, count, width, symbol, title, strong, tight }) {
  const pen = symbol && new SvgPen(width, 22);
  if (pen) {
    symbol(pen, 0, 11);
    pen.svg.setAttribute("aria-hidden", "true");
    pen.svg.style.width = `${width / 13.3}em`;
  }
  return el("li", { class: [title && "heading", strong && "strong", tight && "tight"].filter(Boolean).join(" ") }, pen?.svg, label, count && el("small", {}, count));
}
