// One plot, on uPlot.

/** Returns the range of some values with a margin, and with a width even if they are constant. */
function paddedRange(low, high, leastSpan = 0) {
  if (low === null) return [-1, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  let pad = Math.max(0.06 * (high - low), (leastSpan - (high - low)) / 2);
  if (pad <= 1e-12 * size) pad = 0.1 * size || 1;
  return [low - pad, high + pad];
}

function extremes(values) {
  return values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);
}

/** Formats ticks with as many digits as tell them apart. */
function tickLabels(ticks) {
  const size = Math.max(...ticks.map(Math.abs)), step = ticks[1] - ticks[0];
  const digits = step > 0 ? Math.min(15, Math.max(4, Math.ceil(Math.log10(size / step)) + 1)) : 4;
  return ticks.map((tick) => formatNumber(tick, digits));
}

function logTicks(low, high) {
  if (high / low < 10) return roundTicks(low, high, 4);
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high) + 1e-9; power++) {
    for (let m = 1; m < 10; m++) ticks.push(m * 10 ** power);
  }
  return ticks.filter((tick) => tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9));
}

function logLabels(ticks) {
  const ratio = ticks.at(-1) / ticks[0], labelled = ratio < 300 ? /^[125]\.000/ : /^1\.000/;
  if (ticks.length < 7) return tickLabels(ticks);
  return ticks.map((tick) => labelled.test(tick.toExponential(3)) ? formatNumber(tick).replace(/^(\d+)000$/, "$1k") : "");
}

/** Joins all points. uPlot's own path merges them by the pixel, which makes a smooth curve ragged. */
function exactPath(chart, series, first, last) {
  const stroke = new Path2D(), [xs, ys] = [chart.data[0], chart.data[series]];
  for (let i = first; i <= last; i++) {
    if (ys[i] !== null) stroke.lineTo(chart.valToPos(xs[i], "x", true), chart.valToPos(ys[i], "y", true));
  }
  return { stroke };
}

/**
 * Options: x and y, the data; xLabel and yLabel; share, the fraction of the panel's height; and optionally
 * log, whole (x is a count), degrees, leastSpan, sync, ranges (fixed, with no line drawn),
 * decorate(plot), hover(plot, index) and pick(plot).
 */
class Plot {
  #chart;
  #share;

  constructor(o) {
    this.#share = o.share;
    const font = `11px ${fontFamily}`, rule = { stroke: palette.grid, width: 1 };
    const axis = (label) => ({
      label, font, stroke: palette.soft, labelFont: `12px ${fontFamily}`, labelSize: label ? 18 : 0,
      grid: rule, ticks: { ...rule, size: 4 }, gap: 3, filter: (_, ticks) => ticks, values: (_, ticks) => tickLabels(ticks),
    });
    const xAxis = { ...axis(o.xLabel), size: 24 };
    xAxis.splits = (_, __, low, high) => o.log ? logTicks(low, high) : roundTicks(low, high, 5).filter((t) => !o.whole || Number.isInteger(t));
    if (o.log) xAxis.values = (_, ticks) => logLabels(ticks);
    const yAxis = { ...axis(o.yLabel), size: (_, labels) => 14 + 7 * Math.max(4, ...(labels ?? []).map((text) => text.length)) };
    yAxis.splits = (_, __, low, high) => o.degrees
      ? multiplesBetween(low, high, 45 * 2 ** Math.max(0, Math.ceil(Math.log2((high - low) / 300)))) : roundTicks(low, high, 8);

    this.#chart = new lib.uPlot({
      ...this.#size(),
      padding: [10, 18, 2, 4],
      legend: { show: false },
      cursor: { y: false, x: !o.ranges, points: { show: !o.ranges && undefined }, drag: { x: !o.ranges }, ...(o.sync && { sync: { key: o.sync } }) },
      scales: {
        x: { time: false, distr: o.log ? 3 : 1, range: (_, low, high) => o.ranges?.[0] ?? [low, high] },
        y: { range: (_, low, high) => o.ranges?.[1] ?? paddedRange(low, high, o.leastSpan) },
      },
      axes: [xAxis, yAxis],
      series: [{}, {
        stroke: palette.accent, width: 1.5, paths: o.ranges ? () => null : exactPath,
        points: { show: !o.ranges && o.x.length <= 60, size: 5, fill: palette.accent },
      }],
      hooks: {
        draw: [() => this.#chart && o.decorate?.(this)],
        setCursor: [(chart) => this.#chart && o.hover?.(this, chart.cursor.left < 0 ? null : chart.cursor.idx)],
      },
    }, [o.x, o.y], byId("plots"));
    if (o.pick) this.#chart.over.addEventListener("click", () => o.pick(this));
  }

  #size() {
    const { clientWidth, clientHeight } = byId("plots");
    return { width: Math.max(clientWidth - 12, 100), height: Math.max(Math.min(Math.floor(clientHeight * this.#share), 1.5 * clientWidth), 80) };
  }

  resize() { this.#chart.setSize(this.#size()); }
  redraw() { this.#chart.redraw(false); }
  destroy() { this.#chart.destroy(); }

  /** The value of x under the pointer. */
  get pointerX() { return this.#chart.posToVal(this.#chart.cursor.left, "x"); }

  /** Returns the distance in pixels from the pointer to a point. */
  distanceTo(x, y) {
    const chart = this.#chart;
    return Math.hypot(chart.valToPos(x, "x") - chart.cursor.left, chart.valToPos(y, "y") - chart.cursor.top);
  }

  #at(x, y) { return [this.#chart.valToPos(x, "x", true), this.#chart.valToPos(y, "y", true)]; }

  #stroke(style, trace) {
    const c = this.#chart.ctx;
    c.save();
    Object.assign(c, style, { lineWidth: style.lineWidth * devicePixelRatio, lineJoin: "round" });
    c.beginPath();
    trace(c);
    c.stroke();
    c.restore();
  }

  rule(x) {
    const { x: across, y: up } = this.#chart.scales;
    if (x >= across.min && x <= across.max) this.line([x, x], [up.min, up.max], `${palette.load}50`, 4);
  }

  line(xs, ys, strokeStyle, lineWidth) {
    this.#stroke({ strokeStyle, lineWidth }, (c) => xs.forEach((x, i) => c.lineTo(...this.#at(x, ys[i]))));
  }

  dot(x, y, radius, fillStyle, strokeStyle = fillStyle) {
    this.#stroke({ fillStyle, strokeStyle, lineWidth: 1.5 }, (c) => {
      c.arc(...this.#at(x, y), radius * devicePixelRatio, 0, 2 * Math.PI);
      c.fill();
    });
  }

  /** Draws a numbered circle, or a diamond. */
  badge(x, y, text, diamond) {
    const [left, top] = this.#at(x, y), r = 8 * devicePixelRatio, c = this.#chart.ctx;
    this.#stroke({ fillStyle: "#fff", strokeStyle: palette.ink, lineWidth: 1.25 }, () => {
      if (diamond) for (const [i, j] of [[1, 0], [0, 1], [-1, 0], [0, -1]]) c.lineTo(left + 1.3 * r * i, top + 1.3 * r * j);
      else c.arc(left, top, r, 0, 2 * Math.PI);
      c.closePath();
      c.fill();
      Object.assign(c, { fillStyle: palette.ink, font: `600 ${10 * devicePixelRatio}px ${fontFamily}`, textAlign: "center", textBaseline: "middle" });
      c.fillText(text, left, top + devicePixelRatio / 2);
    });
  }
}
