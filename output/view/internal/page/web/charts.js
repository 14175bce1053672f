// The panel of plots: the load path, histories and Bode plots.

class Charts {
  #viewer;
  #plots = [];
  #history = data.history;
  #chosen = { quantity: 0, variable: data.history?.first ?? 0, input: data.bode?.firstInput ?? 0, output: data.bode?.first ?? 0 };
  #marked;

  /** viewer gives frame and frequency, and takes goTo and goToFrequency. */
  constructor(viewer) {
    this.#viewer = viewer;
    const tabs = [];
    if (data.bode) tabs.push(["Bode plot", () => this.#bode()]);
    if (this.#history?.loads) tabs.push(["Load path", () => this.#loadPath()]);
    if (this.#history) tabs.push([data.timed ? "Time history" : "By step", () => this.#timeHistory()]);
    if (tabs.length === 0) return;
    byId("charts").hidden = false;
    for (const [name, build] of tabs) {
      const tab = make("button", { role: "tab" }, name);
      tab.onclick = () => {
        for (const other of byId("tabs").children) other.ariaSelected = String(other === tab);
        this.#show(build);
      };
      byId("tabs").append(tab);
    }
    byId("tabs").firstChild.click();
    new ResizeObserver(() => this.#plots.forEach((plot) => plot.resize())).observe(byId("plots"));
  }

  #show(build) {
    const focused = document.activeElement?.id;
    this.rebuild = () => this.#show(build);
    for (const plot of this.#plots) plot.destroy();
    for (const id of ["choices", "plots", "remarks"]) byId(id).replaceChildren();
    this.#plots = build();
    if (focused) byId(focused)?.focus();
  }

  /** Moves the marks to what the 3D view shows. */
  follow() {
    const marked = `${this.#viewer.frame.state} ${this.#viewer.frequency}`;
    if (marked !== this.#marked) this.#plots.forEach((plot) => plot.redraw());
    this.#marked = marked;
  }

  #choose(key, label, names) {
    const select = make("select", { id: `choose-${key}` });
    for (const name of names) select.append(new Option(name));
    select.selectedIndex = this.#chosen[key] = Math.min(this.#chosen[key], names.length - 1);
    select.onchange = () => {
      this.#chosen[key] = select.selectedIndex;
      this.rebuild();
    };
    byId("choices").append(make("label", {}, label, select));
    return select.selectedIndex;
  }

  /** Adds a line under the plots, and returns a function that sets its text. */
  #readout(hint) {
    const line = make("span", {}, hint);
    byId("remarks").append(line);
    return (text) => { line.textContent = text ?? hint; };
  }

  #chooseSeries() {
    const { quantities, variables } = this.#history;
    const quantity = quantities[this.#choose("quantity", "Quantity", quantities.map((q) => q.name))];
    const list = variables[quantity.variables];
    const index = list ? this.#choose("variable", "Of", list.map((v) => v.name)) : 0;
    const at = Array.from(decode(Float64Array, this.#history.at)), stored = decode(Float64Array, quantity.series[index]);
    // A constant is stored once.
    return { at, values: at.map((_, i) => stored[i] ?? stored[0]), label: quantity.symbol + (list?.[index].index ?? "") };
  }

  #timeHistory() {
    const { at, values, label } = this.#chooseSeries();
    const say = this.#readout("Click to go to a state. Drag to zoom in, double-click to zoom out.");
    return [new Plot({
      x: at, y: values, xLabel: data.timed ? "time" : "state", yLabel: label, share: 1, whole: !data.timed,
      decorate: (plot) => plot.rule(this.#viewer.frame.at),
      hover: (_, i) => say(i === null ? null : `${data.timed ? "t =" : "state"} ${formatNumber(at[i], 6)}:  ${label} = ${formatNumber(values[i], 7)}`),
      pick: (plot) => this.#viewer.goTo(plot.pointerX),
    })];
  }

  #loadPath() {
    const { at, values, label } = this.#chooseSeries();
    const { drive } = this.#history, stored = decode(Float64Array, drive?.forces ?? this.#history.loads);
    const loads = at.map((_, i) => stored[i] ?? stored[0]), loadName = drive?.label ?? "load factor";
    const sampleOf = (state) => nearest(at, (number) => Math.abs(number - state));
    const pointed = (plot) => nearest(values, (value, i) => plot.distanceTo(value, loads[i]));
    data.critical.forEach(({ state, load, bifurcation }, i) => {
      const text = `${i + 1}. ${bifurcation ? "Bifurcation" : "Limit point"} at load factor ${formatNumber(load, 6)}`;
      byId("remarks").append(make("button", { onclick: () => this.#viewer.goTo(state) }, text));
    });
    const say = this.#readout("Click a point to go to its state.");
    return [new Plot({
      x: [0, 1], y: [0, 0], ranges: [values, loads].map((list) => paddedRange(...extremes(list))),
      xLabel: label, yLabel: loadName, share: 1,
      decorate: (plot) => {
        plot.line(values, loads, palette.accent, 1.6);
        if (values.length <= 80) values.forEach((value, i) => plot.dot(value, loads[i], 1.6, palette.accent));
        const now = sampleOf(this.#viewer.frame.at);
        const critical = data.critical.map(({ state }) => sampleOf(state));
        plot.dot(values[now], loads[now], critical.includes(now) ? 12 : 5, palette.load, "#fff");
        critical.forEach((i, k) => plot.badge(values[i], loads[i], String(k + 1), data.critical[k].bifurcation));
      },
      hover: (plot, index) => {
        const i = pointed(plot);
        say(index === null ? null : `${loadName} ${formatNumber(loads[i], 6)}:  ${label} = ${formatNumber(values[i], 7)}`);
      },
      pick: (plot) => this.#viewer.goTo(at[pointed(plot)]),
    })];
  }

  #bode() {
    const { inputs, outputs, channels } = data.bode;
    const input = this.#choose("input", "From input", inputs);
    const channelTo = (output) => channels[output * inputs.length + input];
    const channel = channelTo(this.#choose("output", "To output", outputs.map((name, i) => channelTo(i).zero ? `${name} (zero)` : name)));
    if (channel.zero) {
      byId("plots").append(make("p", {}, "This output does not respond to this input: the transfer function is zero, to within round-off."));
      return [];
    }
    const hertz = Array.from(decode(Float64Array, data.bode.hertz));
    const [decibel, degrees] = [channel.decibel, channel.degrees].map((text) =>
      Array.from(decode(Float32Array, text), (value) => Number.isFinite(value) ? value : null));
    const say = this.#readout("Click a peak to see its mode. Drag to zoom in, double-click to zoom out.");
    const common = {
      x: hertz, log: true, sync: "bode",
      decorate: (plot) => plot.rule(this.#viewer.frequency),
      hover: (_, i) => say(i === null ? null
        : `${formatNumber(hertz[i], 6)} Hz:  ${formatNumber(decibel[i])} dB,  ${formatNumber(degrees[i] && Math.round(10 * degrees[i]) / 10)}°`),
      pick: (plot) => this.#viewer.goToFrequency(plot.pointerX),
    };
    return [
      new Plot({ ...common, y: decibel, yLabel: "magnitude (dB)", leastSpan: 2, share: 0.56 }),
      new Plot({ ...common, y: degrees, xLabel: "frequency (Hz)", yLabel: "phase (°)", degrees: true, leastSpan: 100, share: 0.44 }),
    ];
  }
}
