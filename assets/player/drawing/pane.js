// One picture. vis-network does zoom, pan and pinch; the painting is ours, so a step updates no data set.

import { clamp, el, reducedMotion } from "../dom.js";
import { fromScreen } from "./camera.js";
import { EdgeImage } from "./edges.js";
import { paintScene } from "./paint.js";
import { CanvasPen } from "../pens/pens.js";

export class Pane {
  // `stage` hears of camera moves, dragged nodes and clicks.
  constructor(stage) {
    Object.assign(this, { stage, grown: 1, hovered: null, edgeImage: new EdgeImage(() => this.redraw()) });
    this.surface = el("div", { class: "surface", onpointermove: (event) => this.#hover(event), onpointerleave: () => this.#hover(null) });
    this.surface.addEventListener("pointerdown", (event) => this.#grab(event), { capture: true });
    this.tooltip = el("div", { class: "tooltip", hidden: "" });
    this.element = el("div", { class: "picture", role: "img" }, this.surface, this.tooltip);
    this.network = new globalThis.vis.Network(this.surface, { nodes: [], edges: [] }, { autoResize: false, physics: false, interaction: { zoomSpeed: 0.7 } });
    this.surface.querySelector(".vis-network").removeAttribute("tabindex");
    this.network.on("afterDrawing", (context) => this.#paint(context));
    for (const name of ["zoom", "dragging", "dragEnd"]) this.network.on(name, () => stage.cameraMoved(this));
    this.network.on("click", ({ pointer }) => stage.clicked(this.nodeAt(pointer.DOM.x, pointer.DOM.y), this));
  }

  get view() {
    const { clientWidth: width, clientHeight: height } = this.element;
    return { ...this.network.getViewPosition(), scale: this.network.getScale(), width, height, widening: this.stage.widening };
  }

  show(scene, animate) {
    this.scene = scene;
    cancelAnimationFrame(this.animation);
    const began = performance.now();
    const moving = animate && scene.growing.size && scene.edges.length < 4000 && !reducedMotion();
    const draw = () => {
      this.grown = moving ? 1 - (1 - Math.min((performance.now() - began) / 320, 1)) ** 3 : 1;
      this.redraw();
      if (this.grown < 1) this.animation = requestAnimationFrame(draw);
    };
    draw();
    this.#describe();
  }

  redraw() {
    this.network.redraw();
  }

  // Whether the size has changed.
  measure() {
    const size = [this.view.width, this.view.height].map((side) => `${side}px`);
    if (size.includes("0px") || String(size) === String(this.size)) return false;
    this.network.setSize(...(this.size = size));
    return true;
  }

  look({ x, y, scale }) {
    this.network.moveTo({ position: { x, y }, scale });
  }

  // Brokers and the like win over the small nodes around them, and a label stands for its node.
  nodeAt(x, y) {
    const at = this.layout;
    const nearest = (nodes, slack) => {
      let [found, least] = [null, slack];
      for (const node of nodes) {
        const gap = Math.abs(at.x[node] - x) > 120 ? Infinity : Math.hypot(at.x[node] - x, at.y[node] - y) - at.outer(node);
        if (gap <= least) [found, least] = [node, Math.max(gap, 0)];
      }
      return found;
    };
    const labelled = () => at.labels.find(({ box }) => 2 * Math.abs(box[0] - x) < box[2] && 2 * Math.abs(box[1] - y) < box[3])?.node;
    return at ? nearest(at.special, 0) ?? labelled() ?? nearest([...at.plain, ...at.special], 5) : null;
  }

  #paint(context) {
    const { view, scene, grown, hovered, edgeImage } = this;
    if (!scene || !view.width) return;
    context.save();
    this.reserved = this.stage.overlays(this);
    this.layout = paintScene(new CanvasPen(context, context.canvas.width / view.width), scene, view, { grown, hovered, edgeImage, reserved: this.reserved });
    context.restore();
  }

  #pointer({ clientX, clientY }) {
    const box = this.element.getBoundingClientRect();
    return [clientX - box.left, clientY - box.top];
  }

  // A press on a node that is large enough to aim at drags it. Any other press is left to vis-network.
  #grab(press) {
    const node = press.isPrimary && !press.button && this.scene?.graph.drawn ? this.nodeAt(...this.#pointer(press)) : null;
    if (node == null || this.layout.radius(node) < 4) return;
    press.stopPropagation();
    const start = [this.layout.x[node] - press.clientX, this.layout.y[node] - press.clientY];
    const held = new AbortController();
    let moved = false;
    const on = (name, act) => this.surface.addEventListener(name, act, { signal: held.signal });
    this.surface.setPointerCapture(press.pointerId);
    on("pointermove", ({ clientX, clientY }) => {
      moved ||= Math.hypot(clientX - press.clientX, clientY - press.clientY) > 4;
      if (moved) this.stage.moveNode(node, ...fromScreen(this.view, start[0] + clientX, start[1] + clientY));
    });
    on("pointerup", () => moved || this.stage.clicked(node, this));
    on("lostpointercapture", () => held.abort());
  }

  #hover(event) {
    const node = event && !event.buttons ? this.nodeAt(...this.#pointer(event)) : null;
    if (node === this.hovered) return;
    this.hovered = node;
    this.surface.style.cursor = node == null ? "" : "pointer";
    this.#describe();
    if (this.scene.states.length < 6000) this.redraw();
  }

  #describe() {
    const node = this.hovered;
    this.tooltip.hidden = node == null || !this.scene.states[node] || node === this.scene.focus?.node;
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
    this.edgeImage.destroy();
    this.network.destroy();
  }
}
