// Finding room for a label.

import { textWidth } from "../pens/pens.js";

const CELL = 2;
const SIDES = { below: [0, 1], above: [0, -1], right: [1, 0], left: [-1, 0], a: [0.8, 0.8], b: [-0.8, 0.8], c: [0.8, -0.8], d: [-0.8, -0.8] };

// Which parts of the pane are taken, and by whom. A box is its middle's x and y, its width and its height.
class Occupancy {
  constructor({ width, height }) {
    Object.assign(this, { columns: Math.ceil(width / CELL), rows: Math.ceil(height / CELL) });
    this.cells = new Int32Array(this.columns * this.rows);
  }

  #span([x, y, width, height]) {
    return [Math.floor((x - width / 2) / CELL), Math.ceil((x + width / 2) / CELL), Math.floor((y - height / 2) / CELL), Math.ceil((y + height / 2) / CELL)];
  }

  // The share of a box that others than `owner` have; 1 if it leaves the pane.
  taken(box, owner = 0, enough = 1) {
    const [left, right, top, bottom] = this.#span(box);
    if (left < 0 || top < 0 || right > this.columns || bottom > this.rows) return 1;
    const area = (right - left) * (bottom - top);
    let count = 0;
    for (let row = top; row < bottom && count <= enough * area; row++) {
      for (let cell = row * this.columns + left; cell < row * this.columns + right; cell++) if (this.cells[cell] && this.cells[cell] !== owner) count++;
    }
    return count / area;
  }

  take(box, owner = -1) {
    const [left, right, top, bottom] = this.#span(box);
    for (let row = Math.max(top, 0); row < Math.min(bottom, this.rows); row++) {
      const end = row * this.columns + Math.min(right, this.columns);
      for (let cell = row * this.columns + Math.max(left, 0); cell < end; cell++) this.cells[cell] = this.cells[cell] ? -1 : owner;
    }
  }
}

export class Board {
  // `firm` is what no label may touch; `soft` holds ordinary nodes and ties, which a label would rather not cover.
  constructor(view, at) {
    Object.assign(this, { at, firm: new Occupancy(view), soft: new Occupancy(view), labels: [], reach: Math.max(view.width, view.height) });
  }

  put(label, box) {
    this.firm.take(box);
    this.labels.push({ ...label, box });
    return true;
  }

  inside(label) {
    const { node, text, style } = label;
    const box = [this.at.x[node], this.at.y[node], textWidth(text, style), 0.8 * style.size];
    return !this.firm.taken(box, node + 1, 0) && this.put(label, box);
  }

  // Covers at most the share `tolerance` of other nodes. If it must `insist`, it moves away on a line until it finds room.
  beside(label, { side = "below", tolerance = 0, insist = false }) {
    const { node, text, style, plate } = label;
    const [x, y, reach] = [this.at.x[node], this.at.y[node], this.at.outer(node)];
    const [width, height] = [textWidth(text, style) + (plate ? 13 : 4), style.size + (plate ? 6 : 2)];
    const spot = ([across, down], gap) => [x + across * (reach + gap + width / 2), y + down * (reach + gap + height / 2), width, height];
    // A label that nearly touches another node could be taken for that one's.
    const doubt = ([across, down]) => this.soft.taken([across, down, width + 8, height + 14], node + 1);
    const best = (boxes) => boxes.filter((box) => !this.firm.taken(box, 0, 0))
      .map((box, rank) => [box, this.soft.taken(box, node + 1), doubt(box) + 0.012 * rank]).sort((a, b) => a[1] - b[1] + a[2] - b[2])[0];
    const around = [SIDES[side], ...Object.values(SIDES)].map((direction) => spot(direction, direction[0] && direction[1] ? 0 : 1.5 + CELL));
    const [box, covers] = best(around) ?? [];
    if (box && (insist || covers <= tolerance)) return this.put(label, box);
    for (let gap = 9; insist && gap < this.reach / 2; gap += 6 + gap / 6) {
      const [far] = best(Array.from({ length: 20 }, (_, turn) => spot([Math.sin((turn * Math.PI) / 10), Math.cos((turn * Math.PI) / 10)], gap))) ?? [];
      if (far) return this.put({ ...label, away: true }, far);
    }
    return false;
  }
}
