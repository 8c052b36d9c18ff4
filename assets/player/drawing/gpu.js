// Lines and discs by the ten thousand, in WebGL. Each call returns a canvas, for a pen to copy.

import { channels } from "../theme.js";

const PLACE = "gl_Position = vec4(place / frame * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.0, 1.0);";

const SHADERS = {
  lines: [
    `attribute vec2 place; uniform vec2 frame; void main() { ${PLACE} }`,
    "precision mediump float; uniform vec4 tint; void main() { gl_FragColor = vec4(tint.rgb * tint.a, tint.a); }",
  ],
  discs: [
    `attribute vec2 place; attribute float radius; attribute vec4 fill; attribute vec3 rim;
     uniform vec2 frame; varying vec4 inner; varying vec3 outer; varying float reach;
     void main() { ${PLACE} gl_PointSize = 2.0 * radius + 2.0; inner = fill; outer = rim; reach = radius; }`,
    `precision mediump float; varying vec4 inner; varying vec3 outer; varying float reach;
     void main() {
       float inside = reach - length(gl_PointCoord - 0.5) * (2.0 * reach + 2.0);
       float alpha = inner.a * clamp(inside + 0.5, 0.0, 1.0);
       gl_FragColor = vec4(mix(outer, inner.rgb, clamp(inside + 0.5 - 0.16 * reach, 0.0, 1.0)) * alpha, alpha);
     }`,
  ],
};

export class Gpu {
  static #shared = {};

  // All pictures on a page share one for lines and one for discs. Null without WebGL.
  static of(kind) {
    if (Gpu.#shared[kind] === undefined || Gpu.#shared[kind]?.gl.isContextLost()) {
      const gl = document.createElement("canvas").getContext("webgl", { antialias: false, depth: false });
      Gpu.#shared[kind] = gl && new Gpu(gl, SHADERS[kind]);
    }
    return Gpu.#shared[kind];
  }

  constructor(gl, sources) {
    Object.assign(this, { gl, program: gl.createProgram() });
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((kind, at) => {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, sources[at]);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    });
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  }

  #begin([width, height], ratio, values, widths) {
    const { gl, program } = this;
    const pixels = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
    if (gl.canvas.width !== pixels.width || gl.canvas.height !== pixels.height) Object.assign(gl.canvas, pixels);
    gl.viewport(0, 0, pixels.width, pixels.height);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.uniform2f(gl.getUniformLocation(program, "frame"), width, height);
    gl.bufferData(gl.ARRAY_BUFFER, values, gl.STREAM_DRAW);
    const stride = Object.values(widths).reduce((sum, each) => sum + each);
    let offset = 0;
    for (const [name, floats] of Object.entries(widths)) {
      const location = gl.getAttribLocation(program, name);
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, floats, gl.FLOAT, false, 4 * stride, 4 * offset);
      offset += floats;
    }
  }

  // WebGL's lines are one pixel wide and jagged. So they are drawn at least twice as fine, and strength stands in for width.
  lines(batches, { x, y }, size, ratio) {
    const { gl } = this;
    const places = new Float32Array(2 * batches.reduce((sum, { ends }) => sum + ends.length, 0));
    let filled = 0;
    for (const { ends } of batches) {
      for (const node of ends) {
        places[filled++] = x[node];
        places[filled++] = y[node];
      }
    }
    const fine = Math.max(ratio, 2);
    this.#begin(size, fine, places, { place: 2 });
    let first = 0;
    for (const { ends, style } of batches) {
      gl.uniform4f(gl.getUniformLocation(this.program, "tint"), ...channels(style.stroke), Math.min(style.alpha * style.width * fine, 1));
      gl.drawArrays(gl.LINES, first, ends.length);
      first += ends.length;
    }
    return gl.canvas;
  }

  discs(nodes, at, size, ratio) {
    const values = new Float32Array(10 * nodes.length);
    const tints = new Map();
    nodes.forEach((node, place) => {
      const [style, radius] = [at.style(node), at.radius(node)];
      if (!tints.has(style)) {
        const tint = (fill, rim) => Float32Array.of(...channels(fill), style.alpha ?? 1, ...channels(rim));
        tints.set(style, [tint(style.dot ?? style.fill, style.dot ?? style.fill), tint(style.fill, style.stroke)]);
      }
      values[10 * place] = at.x[node];
      values[10 * place + 1] = at.y[node];
      values[10 * place + 2] = radius * ratio;
      values.set(tints.get(style)[radius < 2.2 ? 0 : 1], 10 * place + 3);
    });
    this.#begin(size, ratio, values, { place: 2, radius: 1, fill: 4, rim: 3 });
    this.gl.drawArrays(this.gl.POINTS, 0, nodes.length);
    return this.gl.canvas;
  }
}
