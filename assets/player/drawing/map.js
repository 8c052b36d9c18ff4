// The whole of a large network in WebGL. Edges have a canvas of their own, which a step never repaints.

import { clamp, el } from "../dom.js";
import { channels } from "../theme.js";

const MAP_VERTEX = `
  attribute vec2 place; attribute vec4 colour; attribute float size;
  uniform vec4 view; uniform float pixels; varying vec4 tint;
  void main() {
    gl_Position = vec4((place - view.xy) * view.zw, 0.0, 1.0);
    gl_PointSize = size * pixels;
    tint = colour;
  }`;

const MAP_FRAGMENT = `
  precision mediump float; uniform bool round; varying vec4 tint;
  void main() {
    if (round && length(gl_PointCoord - 0.5) > 0.5) discard;
    gl_FragColor = vec4(tint.rgb * tint.a, tint.a);
  }`;

class MapLayer {
  constructor() {
    this.canvas = el("canvas", { class: "layer", "aria-hidden": "true" });
    const gl = (this.gl = this.canvas.getContext("webgl", { antialias: false, depth: false }));
    if (!gl) return;
    this.program = gl.createProgram();
    for (const [kind, source] of [[gl.VERTEX_SHADER, MAP_VERTEX], [gl.FRAGMENT_SHADER, MAP_FRAGMENT]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.bindAttribLocation(this.program, 0, "place");
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    this.buffers = {};
  }

  attribute(name, width, values) {
    const { gl } = this;
    const location = gl.getAttribLocation(this.program, name);
    gl.bindBuffer(gl.ARRAY_BUFFER, (this.buffers[name] ??= gl.createBuffer()));
    gl.bufferData(gl.ARRAY_BUFFER, values, gl.DYNAMIC_DRAW);
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, width, gl.FLOAT, false, 0, 0);
  }

  draw(mode, vertices, view, pointSize) {
    const { gl, canvas } = this;
    const [width, height] = [view.width, view.height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const uniform = (name) => gl.getUniformLocation(this.program, name);
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.uniform4f(uniform("view"), view.x, view.y, (2 * view.scale) / view.width, (-2 * view.scale) / view.height);
    gl.uniform1f(uniform("pixels"), pointSize * devicePixelRatio);
    gl.uniform1i(uniform("round"), mode === gl.POINTS);
    gl.drawArrays(mode, 0, vertices);
  }
}

export class NetworkMap {
  constructor(graph) {
    [this.lines, this.points] = this.layers = [new MapLayer(), new MapLayer()];
    this.works = this.layers.every((layer) => layer.gl);
    if (!this.works) return;
    const ends = new Float32Array(graph.edges.length * 2);
    graph.edges.forEach((node, at) => { ends[2 * at] = graph.x[node]; ends[2 * at + 1] = graph.y[node]; });
    this.lines.attribute("place", 2, ends);
  }

  draw(scene, view, colours) {
    const camera = JSON.stringify([view, colours.edge]);
    if (camera === this.camera && scene === this.scene) return;
    if (camera !== this.camera) {
      const { gl, program } = this.lines;
      const strength = clamp(60 / Math.sqrt(scene.edges.length), 0.08, 0.6);
      gl.vertexAttrib4f(gl.getAttribLocation(program, "colour"), ...channels(colours.edge), strength);
      this.lines.draw(gl.LINES, scene.edges.length, view, 1);
    }
    if (scene !== this.scene || colours !== this.colours) this.#recolour(scene, colours);
    this.points.draw(this.points.gl.POINTS, scene.newcomer, view, clamp(0.7 * scene.spacing * view.scale, 3.4, 16));
    Object.assign(this, { camera, scene, colours });
  }

  // Red nodes are larger and go last, so that a few of them stand out among thousands.
  #recolour(scene, colours) {
    const muted = [[...channels(colours.rim), 0.75], 0.75];
    const looks = {
      uncovered: [[...channels(colours.red), 0.9], scene.story.left < scene.newcomer / 10 ? 1.9 : 1],
      periphery: [[...channels(colours.red), 1], 2.2],
      fresh: [[...channels(colours.green), 0.55], 0.8],
      deleted: [[...channels(colours.rim), 0.25], 0.6],
    };
    const count = scene.newcomer;
    const [places, tints, sizes] = [2, 4, 1].map((width) => new Float32Array(count * width));
    let [front, back] = [0, count - 1];
    for (let node = 0; node < count; node++) {
      const state = scene.standing[node];
      const at = state === "uncovered" || state === "periphery" ? back-- : front++;
      const [tint, size] = looks[state] ?? muted;
      places[2 * at] = scene.x[node];
      places[2 * at + 1] = scene.y[node];
      tints.set(tint, 4 * at);
      sizes[at] = size;
    }
    this.points.attribute("place", 2, places);
    this.points.attribute("colour", 4, tints);
    this.points.attribute("size", 1, sizes);
  }

  destroy() {
    for (const layer of this.layers) layer.gl?.getExtension("WEBGL_lose_context")?.loseContext();
  }
}
