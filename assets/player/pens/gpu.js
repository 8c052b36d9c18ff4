// Lines by the ten thousand, in WebGL.

import { channels } from "../theme.js";

const SHADERS = [
  `attribute vec2 place; uniform vec2 frame, shift;
   void main() { gl_Position = vec4((place + shift) / frame * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.0, 1.0); }`,
  "precision mediump float; uniform vec4 tint; void main() { gl_FragColor = vec4(tint.rgb * tint.a, tint.a); }",
];

export class Gpu {
  static #shared = {};

  // All pictures on a page share one for each purpose. Null without WebGL.
  static for(purpose) {
    if (Gpu.#shared[purpose] === undefined || Gpu.#shared[purpose]?.gl.isContextLost()) {
      const gl = document.createElement("canvas").getContext("webgl2", { antialias: false, depth: false, preserveDrawingBuffer: true });
      Gpu.#shared[purpose] = gl && new Gpu(gl);
    }
    return Gpu.#shared[purpose];
  }

  constructor(gl) {
    Object.assign(this, { gl, program: gl.createProgram() });
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((kind, at) => {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, SHADERS[at]);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    });
    gl.linkProgram(this.program);
    gl.useProgram(this.program);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.enableVertexAttribArray(0);
    gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
    this.uniforms = Object.fromEntries(["frame", "shift", "tint"].map((name) => [name, gl.getUniformLocation(this.program, name)]));
  }

  // Returns the canvas. WebGL's lines are one pixel wide and jagged, so they are drawn finer, and strength stands in for width.
  // Those that are meant to look thick are drawn again, a pixel aside.
  lines(batches, { x, y }, [width, height], ratio) {
    const { gl, uniforms } = this;
    const fine = Math.max(ratio, 2);
    const pixels = { width: Math.round(width * fine), height: Math.round(height * fine) };
    if (gl.canvas.width !== pixels.width || gl.canvas.height !== pixels.height) Object.assign(gl.canvas, pixels);
    gl.viewport(0, 0, pixels.width, pixels.height);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.uniform2f(uniforms.frame, width, height);
    for (const { ends, style } of batches) {
      const places = new Float32Array(2 * ends.length);
      for (let at = 0; at < ends.length; at++) {
        places[2 * at] = x[ends[at]];
        places[2 * at + 1] = y[ends[at]];
      }
      gl.bufferData(gl.ARRAY_BUFFER, places, gl.STREAM_DRAW);
      const shifts = style.width < 1.5 ? [[0, 0]] : [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]];
      gl.uniform4f(uniforms.tint, ...channels(style.stroke), Math.min((style.alpha * style.width * fine) / shifts.length, 1));
      for (const [across, down] of shifts) {
        gl.uniform2f(uniforms.shift, across / fine, down / fine);
        gl.drawArrays(gl.LINES, 0, ends.length);
      }
    }
    return gl.canvas;
  }

  // To copy the canvas any sooner would stop the page until then.
  async finished() {
    const { gl } = this;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    while (gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED) await new Promise((done) => setTimeout(done, 8));
    gl.deleteSync(fence);
  }
}
