// What is written over the 3D view: labels, the axes and the stress legend.

class Overlay {
  #canvas = byId("overlay");
  #context = this.#canvas.getContext("2d");
  #stage;
  #taken = new Set();

  constructor(stage) { this.#stage = stage; }

  clear() {
    const { width, height } = this.#stage.canvas;
    Object.assign(this.#canvas, { width, height });
    this.#context.scale(width / this.#stage.width, height / this.#stage.height);
    Object.assign(this.#context, { textBaseline: "middle", lineJoin: "round", lineCap: "round" });
    this.#taken.clear();
  }

  #write(text, x, y, colour = palette.ink, style = "12px", align = "left") {
    const c = this.#context;
    Object.assign(c, { font: `${style} ${fontFamily}`, textAlign: align, fillStyle: colour, strokeStyle: "#ffffffd0", lineWidth: 3 });
    c.strokeText(text, x, y);
    c.fillText(text, x, y);
  }

  /** Reserves a box of the screen, unless another label is there. */
  #claim(x, y, width, height) {
    const cell = 6, cells = [];
    for (let i = Math.round(x / cell); i < (x + width) / cell; i++) {
      for (let j = Math.round(y / cell); j < (y + height) / cell; j++) cells.push(i * 4096 + j);
    }
    if (cells.some((key) => this.#taken.has(key))) return false;
    for (const key of cells) this.#taken.add(key);
    return true;
  }

  /** Tags a point. A tag that finds no free corner is left out until one zooms in. */
  tag(point, text, colour, filled = false) {
    const c = this.#context, [x, y] = this.#stage.project(point);
    if (!(x >= 0 && y >= 0 && x <= this.#stage.width && y <= this.#stage.height)) return;
    c.font = `600 11px ${fontFamily}`;
    const width = c.measureText(text).width + 11, height = 16, gap = 5;
    const corners = [[gap, -gap - height], [gap, gap], [-gap - width, -gap - height], [-gap - width, gap]];
    const corner = corners.find(([dx, dy]) => this.#claim(x + dx, y + dy, width, height));
    if (!corner) return;
    Object.assign(c, { fillStyle: filled ? colour : "#fffffff0", strokeStyle: colour, lineWidth: 1 });
    c.beginPath();
    c.moveTo(x, y);
    c.lineTo(x + 2 * gap * Math.sign(corner[0]), y + 2 * gap * Math.sign(corner[1]));
    c.stroke();
    c.beginPath();
    c.roundRect(x + corner[0], y + corner[1], width, height, filled ? 3 : 8);
    c.fill();
    c.stroke();
    Object.assign(c, { fillStyle: filled ? "#fff" : colour, textAlign: "center" });
    c.fillText(text, x + corner[0] + width / 2, y + corner[1] + height / 2 + 0.5);
  }

  /** Tags a point and rings it. */
  mark(point, text, colour) {
    const c = this.#context;
    c.beginPath();
    c.arc(...this.#stage.project(point), 4, 0, 2 * Math.PI);
    Object.assign(c, { strokeStyle: "#fff", lineWidth: 4 }).stroke();
    Object.assign(c, { strokeStyle: colour, lineWidth: 1.5 }).stroke();
    this.tag(point, text, colour);
  }

  /** Draws the dot of a plastic hinge. */
  hinge(point) {
    const c = this.#context;
    c.beginPath();
    c.arc(...this.#stage.project(point), 7, 0, 2 * Math.PI);
    Object.assign(c, { fillStyle: "#fff" }).fill();
    Object.assign(c, { strokeStyle: palette.alarm, lineWidth: 3 }).stroke();
  }

  arrow(tail, head, colour) {
    const c = this.#context, [x0, y0] = this.#stage.project(tail), [x, y] = this.#stage.project(head);
    const angle = Math.atan2(y0 - y, x0 - x), barb = Math.min(9, Math.hypot(x0 - x, y0 - y) / 2);
    c.beginPath();
    for (const turn of [-0.4, 0.4]) {
      c.moveTo(x + barb * Math.cos(angle + turn), y + barb * Math.sin(angle + turn));
      c.lineTo(x, y);
    }
    c.lineTo(x0, y0);
    Object.assign(c, { strokeStyle: "#ffffffd0", lineWidth: 4 }).stroke();
    Object.assign(c, { strokeStyle: colour, lineWidth: 2 }).stroke();
  }

  caption(text) { this.#write(text, 16, 25, palette.ink, "600 14px"); }

  axes() {
    const c = this.#context, x = 52, y = this.#stage.height - 54;
    const toView = this.#stage.camera.quaternion.clone().invert();
    const axes = [["x", [1, 0, 0], "#d9480f"], ["y", [0, 1, 0], "#2b8a3e"], ["z", [0, 0, 1], palette.accent]];
    if (data.gravity) axes.unshift(["g", data.gravity, palette.soft]);
    for (const [name, direction, colour] of axes) {
      const end = new lib.Vector3(...direction).applyQuaternion(toView), length = Math.hypot(end.x, end.y);
      if (length < 0.15) continue;
      c.beginPath();
      c.moveTo(x, y);
      c.lineTo(x + 28 * end.x, y - 28 * end.y);
      Object.assign(c, { strokeStyle: colour, lineWidth: 1.75 }).stroke();
      this.#write(name, x + (28 + 9 / length) * end.x, y - (28 + 9 / length) * end.y, colour, "600 12px", "center");
    }
  }

  /** Draws the stress scale from 0 to top, and returns the unit of its numbers. */
  legend(top) {
    const power = 3 * Math.floor(Math.log10(top) / 3), unit = 10 ** power;
    const x = 17, y = 96, height = Math.max(60, Math.min(200, this.#stage.height - 230));
    const superscript = [...String(power)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit] ?? "⁻").join("");
    const inSI = { 0: "Pa", 3: "kPa", 6: "MPa", 9: "GPa" }[power];
    this.#write("von Mises stress", x - 1, y - 34, palette.ink, "600 12px");
    this.#write([power && `× 10${superscript}`, inSI && `(${inSI} in SI)`].filter(Boolean).join(" "), x - 1, y - 18, palette.soft, "11px");
    paintStressScale(this.#context, x, y, 12, height);
    for (const value of [...roundTicks(0, top, height / 36).filter((tick) => (1 - tick / top) * height > 14), top]) {
      const level = y + height * (1 - value / top);
      this.#context.fillStyle = palette.soft;
      this.#context.fillRect(x + 12, level - 0.5, 4, 1);
      this.#write(formatNumber(value / unit), x + 20, level, palette.ink, "11px");
    }
    return unit;
  }
}
