// One picture. vis-network does zoom, pan, pinch and drag; the painting is ours, so a step updates no data set.

import { clamp, el } from "../dom.js";
import { NetworkMap } from "./map.js";
import { paintScene } from "./paint.js";
import { CanvasPen } from "./pens.js";
import { SUMMARY_BOX } from "../model/summary.js";

export class Pane {
  // `host` hears of camera moves, dragged nodes and clicks.
  constructor(graph, host) {
    Object.assign(this, { graph, host, grown: 1, hovered: null });
    this.surface = el("div", { class: "surface", onpointermove: (event) => this.#hover(event), onpointerleave: () => this.#hover(null) });
    this.tooltip = el("div", { class: "tooltip", hidden: "" });
    this.map = graph.mode === "map" ? new NetworkMap(graph) : null;
    this.element = el("div", { class: "picture", role: "img" }, ...(this.map?.layers.map((layer) => layer.canvas) ?? []), this.surface, this.tooltip);

    const handle = ({ id }) => {
      const side = this.scene?.states[id] && this.layout ? (2 * Math.max(this.layout.base, 5)) / this.network.getScale() : 0.01;
      return { drawNode() {}, nodeDimensions: { width: side, height: side } };
    };
    const nodes = graph.mode === "drawn" ? graph.x.map((x, id) => ({ id, x, y: graph.y[id] })) : [];
    this.network = new globalThis.vis.Network(this.surface, { nodes, edges: [] }, {
      autoResize: false, physics: false, layout: { improvedLayout: false, randomSeed: 1 },
      nodes: { shape: "custom", ctxRenderer: handle }, interaction: { zoomSpeed: 0.7 },
    });
    this.surface.querySelector(".vis-network").removeAttribute("tabindex");
    this.network.on("afterDrawing", (context) => this.#paint(context));
    this.network.on("zoom", () => host.cameraMoved(this));
    for (const name of ["dragging", "dragEnd"]) {
      this.network.on(name, ({ nodes: [node] }) => {
        if (node == null) host.cameraMoved(this);
        else host.nodeMoved(node, this.network.getPosition(node));
      });
    }
    this.network.on("click", ({ pointer }) => {
      this.network.unselectAll();
      const node = this.nodeAt(pointer.DOM.x, pointer.DOM.y);
      if (node != null && node < graph.size && graph.mode !== "summary") host.nodeClicked(node);
    });
    this.resizes = new ResizeObserver(() => this.resize());
    this.resizes.observe(this.element);
  }

  get view() {
    return { ...this.network.getViewPosition(), scale: this.network.getScale(), width: this.element.clientWidth, height: this.element.clientHeight };
  }

  show(scene, colours, animate) {
    Object.assign(this, { scene, colours });
    cancelAnimationFrame(this.animation);
    const began = performance.now();
    const moving = animate && scene.growing.size && scene.edges.length < 2000 && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const draw = () => {
      this.grown = moving ? 1 - (1 - Math.min((performance.now() - began) / 320, 1)) ** 3 : 1;
      this.network.redraw();
      if (this.grown < 1) this.animation = requestAnimationFrame(draw);
    };
    draw();
    this.#describe();
  }

  resize() {
    const { width, height } = this.view;
    if (!width || !height) return;
    this.network.setSize(`${width}px`, `${height}px`);
    if (!this.host.cameraTouched) this.fit();
    this.network.redraw();
  }

  fit() {
    const { width, height } = this.view;
    const span = (values) => values.reduce(([least, most], value) => [Math.min(least, value), Math.max(most, value)], [Infinity, -Infinity]);
    const [left, right] = this.graph.mode === "summary" ? [0, SUMMARY_BOX.width * (this.graph.widening ?? 1)] : span(this.graph.x);
    const [top, bottom] = this.graph.mode === "summary" ? [0, SUMMARY_BOX.height] : span(this.graph.y);
    // Room for the outermost nodes and their labels, which grow with the pane.
    const unit = clamp(Math.sqrt(width * height) / 36, 13, 28);
    const [above, below] = [3.6 * unit, 2.2 * unit];
    const across = (width - 2 * Math.min(2.8 * unit, width / 13)) / (right - left || 1);
    const down = (height - above - below) / (bottom - top || 1);
    const widened = this.#widen(across / down);
    const scale = Math.max(0.001, Math.min(across / widened, down));
    this.look({ x: (widened * (left + right)) / 2, y: (top + bottom) / 2 - (above - below) / 2 / scale, scale });
  }

  // A drawing gives a little, to take the shape of its pane. Returns the factor that was applied.
  #widen(wanted) {
    const { graph } = this;
    if (graph.mode === "map" || this !== this.host.panes[0] || !(wanted > 0)) return 1;
    const before = graph.widening ?? 1;
    graph.widening = graph.size > 12 ? clamp(before * wanted, graph.mode === "summary" ? 0.45 : 0.66, 1.4) : 1;
    const factor = graph.widening / before;
    if (graph.mode === "summary") {
      if (this.scene && Math.abs(factor - 1) > 0.001) queueMicrotask(() => this.host.render());
      return factor;
    }
    graph.spacing *= Math.min(graph.widening, 1) / Math.min(before, 1);
    graph.x.forEach((x, node) => this.host.placeNode(node, x * factor, graph.y[node]));
    return factor;
  }

  look({ x, y, scale }) {
    this.network.moveTo({ position: { x, y }, scale });
  }

  nodeAt(x, y) {
    let [found, nearest] = [null, Infinity];
    this.scene?.states.forEach((state, node) => {
      const gap = state ? Math.hypot(this.layout.x[node] - x, this.layout.y[node] - y) : Infinity;
      if (gap < nearest && gap < 90 && gap < Math.max(this.layout.radius(node) + 4, 9)) [found, nearest] = [node, gap];
    });
    return found;
  }

  #paint(context) {
    if (!this.scene || !this.view.width) return;
    const ratio = context.canvas.width / this.view.width;
    const onMap = Boolean(this.map?.works);
    if (onMap) this.map.draw(this.scene, this.view, this.colours);
    context.save();
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    this.layout = paintScene(new CanvasPen(context), this.scene, this.view, this.colours, { grown: this.grown, highlightsOnly: onMap, hovered: this.hovered });
    context.restore();
  }

  #hover(event) {
    const box = this.element.getBoundingClientRect();
    const node = event && this.layout && !event.buttons ? this.nodeAt(event.clientX - box.left, event.clientY - box.top) : null;
    if (node === this.hovered) return;
    this.hovered = node;
    this.surface.style.cursor = node == null ? "" : "pointer";
    this.#describe();
    if (!this.map) this.network.redraw();
  }

  #describe() {
    const node = this.hovered;
    this.tooltip.hidden = node == null || !this.scene.states[node];
    if (this.tooltip.hidden) return;
    const [title, ...lines] = this.scene.describe(node).filter(Boolean);
    this.tooltip.replaceChildren(el("strong", {}, title), ...lines.map((line) => el("span", {}, line)));
    const { width, height } = this.view;
    const below = this.layout.y[node] + this.layout.radius(node) + 10;
    const top = below + this.tooltip.offsetHeight < height ? below : this.layout.y[node] - this.layout.radius(node) - 10 - this.tooltip.offsetHeight;
    const left = clamp(this.layout.x[node] - this.tooltip.offsetWidth / 2, 4, width - this.tooltip.offsetWidth - 4);
    Object.assign(this.tooltip.style, { left: `${left}px`, top: `${top}px` });
  }

  destroy() {
    cancelAnimationFrame(this.animation);
    this.resizes.disconnect();
    this.network.destroy();
    this.map?.destroy();
  }
}
