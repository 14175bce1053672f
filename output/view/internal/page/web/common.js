// The page's data, and helpers for the other scripts, which share one scope.
// Text from the model reaches the document through textContent only.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

/** Reads a base64 string as an array of the given type. */
function decode(Type, text) {
  if (Uint8Array.fromBase64) return new Type(Uint8Array.fromBase64(text ?? "").buffer);
  const binary = atob(text ?? "");
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Type(bytes.buffer);
}

/** Creates an element; children that are strings become text. */
function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function notify(level, text) {
  byId("notices").append(make("p", { className: level }, text));
}

function formatNumber(value, digits = 4) {
  if (value === null || !Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return (plain ? String(rounded) : rounded.toExponential().replace("e+", "e")).replace(/^-/, "−");
}

/** Returns at most about count round values between low and high. */
function roundTicks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  return multiplesBetween(low, high, power * ([1, 2, 5].find((m) => m * power >= rough) ?? 10));
}

function multiplesBetween(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return count > 0 && count < 200 ? Array.from({ length: count }, (_, i) => (first + i) * step) : [];
}

/** Returns the index of the item with the least distance. */
function nearest(items, distance) {
  let best = 0;
  for (let i = 1; i < items.length; i++) {
    if (distance(items[i], i) < distance(items[best], best)) best = i;
  }
  return best;
}

const palette = {
  ink: "#1d2733", soft: "#5c6877", grid: "#e8ebef", accent: "#1f62c4", load: "#d6336c", contact: "#0b7a4b", alarm: "#e03131", idle: "#c4cad2",
  stress: ["#2f4fa8", "#2b8cd6", "#2cc2c0", "#7fd66b", "#f2dd45", "#f79433", "#d7262c"],
};
const fontFamily = getComputedStyle(document.documentElement).fontFamily;

/** Fills a rectangle with the stress colours, which rise from the bottom to the top. */
function paintStressScale(context, x, y, width, height) {
  const gradient = context.createLinearGradient(0, y + height, 0, y);
  palette.stress.forEach((colour, i) => gradient.addColorStop(i / (palette.stress.length - 1), colour));
  context.fillStyle = gradient;
  context.fillRect(x, y, width, height);
}
