// The controls, and what the page shows: a state of the run, and perhaps a subject (a mode or a finding) on top of it.

class Viewer {
  #frames = data.frames.map((frame) => ({
    ...frame, motion: decode(Float32Array, frame.motion), stress: decode(Uint8Array, frame.stress), loads: decode(Float32Array, frame.loads),
  }));
  #subjects = data.subjects.map((subject) => ({ ...subject, motion: subject.motion && decode(Float32Array, subject.motion) }));
  #highestStress = Math.max(...this.#frames.map((frame) => frame.peak));
  #subject = null;
  /** The place among the frames; it is fractional while playing. */
  #progress = this.#frames.length - 1;
  #phase = Math.PI / 2;
  #gain = 1;
  #amplitude = 1;
  #playing = false;
  /** The phase, or the progress, at which playing stops. */
  #end = Infinity;
  #lastTime = null;
  #requested = false;
  #shown = {};
  #mechanism = new Mechanism();
  #loads = new Loads(this.#frames);
  #contacts = new Contacts(this.#frames);
  #paths = new Paths();
  #recorder = new Recorder();
  #stage;
  #overlay;
  #charts;

  constructor() {
    byId("summary").textContent = data.summary;
    for (const { level, text } of data.notices) notify(level, text);
    this.#listSubjects();
    this.#listLayers();
    this.#connectTransport();
    this.#charts = new Charts(this);
    this.#openStage();
    this.#select(this.#subjects[data.firstSubject] ?? null);
  }

  get frame() { return this.#frames[Math.floor(this.#progress)]; }
  get frequency() { return this.#subject?.hertz; }

  /** Shows the state nearest to a time, or to a state's number. */
  goTo(at) {
    this.#select(null);
    this.#progress = nearest(this.#frames, (frame) => Math.abs(frame.at - at));
  }

  goToFrequency(hertz) {
    const modes = this.#subjects.filter((subject) => subject.hertz > 0);
    if (modes.length > 0) this.#select(modes[nearest(modes, (mode) => Math.abs(Math.log(mode.hertz / hertz)))]);
  }

  #openStage() {
    try {
      this.#stage = new Stage(() => this.#request());
    } catch {
      notify("error", "This browser offers no WebGL 2, which the 3D view needs. The plots work without it.");
      byId("tools").hidden = true;
      return;
    }
    const stage = this.#stage, mechanism = this.#mechanism;
    this.#overlay = new Overlay(stage);
    stage.scene.add(mechanism.group, this.#loads.group, this.#paths.group);
    stage.inset = this.#highestStress > 0 ? 70 : 0;
    stage.include(mechanism.vertices.slice());
    // The view must hold the whole motion. A large mesh gets fewer samples of it.
    const samples = Math.min(24, Math.ceil(6e5 / (mechanism.vertices.length + 1))), stride = Math.ceil(this.#frames.length / samples);
    for (const frame of this.#frames.filter((_, i) => (this.#frames.length - 1 - i) % stride === 0)) {
      mechanism.pose(frame.motion, 1, null, 0);
      this.#loads.update(mechanism, frame.loads);
      stage.include(mechanism.vertices.slice());
      stage.include(this.#loads.tips(frame.loads).flatMap(({ point }) => point.toArray()));
      stage.include(this.#contacts.arrows(mechanism, this.#frames.indexOf(frame)).flatMap(({ tail }) => tail.toArray()));
    }
    for (const { motion, atRest } of this.#subjects.slice(0, samples / 8)) {
      for (const amplitude of [-1, 1]) {
        mechanism.pose(atRest ? null : this.frame.motion, 1, motion, amplitude);
        stage.include(mechanism.vertices.slice());
      }
    }
    const views = { home: data.eye, x: [1, 0, 0], y: [0, data.up[1] || -1, 0], z: [0, 0, 1] };
    for (const [name, from] of Object.entries(views)) byId(`look-${name}`).onclick = () => stage.look(from);
    byId("save-image").onclick = () => this.#recorder.saveImage();
    byId("save-movie").onclick = () => this.#record();
    stage.look(data.eye);
  }

  #listSubjects() {
    const run = { group: data.solved ? "Result" : "Model", name: data.runName, value: this.#frames.length > 1 ? `${data.states} states` : "" };
    let group;
    for (const subject of [run, ...this.#subjects]) {
      if (subject.group !== group) byId("subjects").append(make("h2", {}, group = subject.group));
      subject.button = make("button", { onclick: () => this.#select(subject === run ? null : subject) },
        make("span", {}, subject.name), make("span", {}, subject.value));
      byId("subjects").append(subject.button);
    }
  }

  #listLayers() {
    const has = (layer) => data.mesh.parts.some((part) => part.layer === layer);
    const stressed = this.#highestStress > 0, moving = this.#frames.length > 1, { drawing } = data;
    const layers = [
      ["stress", "Stress", stressed, true],
      ["rescale", "Stress scale per state", stressed && moving, false],
      ["undeformed", "Undeformed", true, drawing.undeformed],
      ["supports", "Supports", has("supports"), true],
      ["joints", "Joints and masses", has("joints"), drawing.joints],
      ["loads", "Loads", data.loads.length > 0, true],
      ["contacts", "Contact forces", this.#frames.some((frame) => frame.contacts), true],
      ["hinges", "Plastic hinges", this.#frames.some((frame) => frame.hinges), true],
      ["paths", "Paths", moving && drawing.paths.length > 0, drawing.showPaths],
      ["nodes", "Node numbers", true, false],
      ["numbers", "Element numbers", true, false],
    ];
    for (const [key, name, offered, checked] of layers) {
      this.#shown[key] = offered && checked;
      if (!offered) continue;
      const box = make("input", { type: "checkbox", id: `show-${key}`, checked });
      box.onchange = () => {
        this.#shown[key] = box.checked;
        this.#request();
      };
      byId("layers").append(make("label", {}, box, name));
    }
  }

  #connectTransport() {
    byId("play").onclick = () => this.#play(!this.#playing);
    byId("position").oninput = ({ target }) => {
      if (this.#subject) this.#phase = target.valueAsNumber * Math.PI / 180;
      else this.#progress = target.valueAsNumber;
      this.#play(false);
    };
    byId("gain").oninput = ({ target }) => {
      const factor = Number((10 ** target.valueAsNumber).toPrecision(2));
      if (this.#subject) this.#amplitude = factor;
      else this.#gain = factor;
      this.#request();
    };
  }

  #select(subject) {
    this.#subject = subject;
    const button = subject?.button ?? byId("subjects").querySelector("button");
    for (const other of byId("subjects").querySelectorAll("button")) other.ariaPressed = String(other === button);
    const animated = subject ? Boolean(subject.motion) : this.#frames.length > 1;
    for (const id of ["play", "position", "readout"]) byId(id).hidden = !animated;
    for (const id of ["show-stress", "show-rescale"]) if (byId(id)) byId(id).disabled = subject !== null;
    byId("save-movie").disabled = !animated || !Recorder.movieType;
    byId("position").max = subject ? 360 : this.#frames.length - 1;
    byId("gain-control").hidden = subject ? !animated : data.mostGain < 2;
    byId("transport").style.visibility = animated || !byId("gain-control").hidden ? "" : "hidden";
    byId("gain-name").textContent = subject ? "Amplitude" : "Exaggerate";
    Object.assign(byId("gain"), subject
      ? { min: -1, max: 0.6, value: Math.log10(this.#amplitude) } : { min: 0, max: Math.log10(data.mostGain), value: Math.log10(this.#gain) });
    Object.assign(byId("explanation"), { textContent: subject?.text ?? "", hidden: !subject?.text });

    // Modes belong to the last state.
    if (subject) this.#progress = this.#frames.length - 1;
    const swinging = animated && subject !== null && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const { vibrationEnd } = data.drawing;
    this.#phase = swinging && vibrationEnd ? 0 : Math.PI / 2;
    this.#play(swinging, vibrationEnd || Infinity);
  }

  #play(playing, end = Infinity) {
    this.#recorder.stop();
    this.#playing = playing;
    this.#end = end;
    this.#lastTime = null;
    Object.assign(byId("play"), { ariaPressed: String(playing), ariaLabel: playing ? "Pause" : "Play" });
    this.#request();
  }

  #record() {
    this.#phase = 0;
    if (!this.#subject) this.#progress = 0;
    this.#play(true, this.#subject ? data.drawing.vibrationEnd || 2 * Math.PI : this.#frames.length - 0.01);
    this.#draw();
    this.#recorder.start();
  }

  #request() {
    if (this.#requested) return;
    this.#requested = true;
    requestAnimationFrame((time) => {
      this.#requested = false;
      const finished = this.#playing && this.#advance(time);
      this.#draw();
      if (this.#recorder.recording) this.#recorder.capture();
      if (finished) this.#play(false);
      else if (this.#playing) this.#request();
    });
  }

  /** Moves the animation on, and tells whether it has reached its end. */
  #advance(time) {
    const seconds = Math.min((time - (this.#lastTime ?? time)) / 1000, 0.2), count = this.#frames.length;
    this.#lastTime = time;
    if (this.#subject) {
      this.#phase = Math.min(this.#phase + seconds * data.drawing.phaseRate, this.#end);
      return this.#phase === this.#end;
    }
    const duration = Math.min(Math.max(count / 30, 2.5), 15);
    this.#progress = Math.min(this.#progress + seconds * count / duration, this.#end) % count;
    return this.#progress === this.#end;
  }

  #draw() {
    const subject = this.#subject, { frame } = this, degrees = Math.round(this.#phase * 180 / Math.PI);
    const phase = degrees === 360 ? 360 : degrees % 360;
    byId("position").value = subject ? phase : Math.floor(this.#progress);
    byId("readout").textContent = subject ? `${phase}°` : `${frame.state} of ${data.states}`;
    byId("gain-value").textContent = `× ${formatNumber(subject ? this.#amplitude : this.#gain)}`;
    this.#charts.follow();
    if (this.#stage) this.#drawStage(subject, frame);
    document.body.dataset.drawn = Number(document.body.dataset.drawn ?? 0) + 1;
  }

  #drawStage(subject, frame) {
    const mechanism = this.#mechanism, shown = this.#shown, gain = subject ? 1 : this.#gain;
    const stressed = shown.stress && !subject, top = (shown.rescale && frame.peak) || this.#highestStress;
    // A finding is about the model as defined, and a mode about the last state.
    mechanism.pose(subject?.atRest ? null : frame.motion, gain, subject?.motion, this.#amplitude * Math.sin(this.#phase));
    mechanism.paint(subject?.elements, stressed);
    mechanism.showStress(stressed ? frame.stress : null, frame.peak / top);
    mechanism.showLayers({ ...shown, undeformed: shown.undeformed && (subject ? Boolean(subject.motion) : data.solved) });
    this.#loads.group.visible = shown.loads && !subject?.atRest;
    this.#loads.update(mechanism, frame.loads);
    this.#paths.group.visible = shown.paths && !subject;
    if (shown.paths) this.#paths.update(mechanism, this.#frames, gain);
    this.#stage.render();

    const overlay = this.#overlay;
    overlay.clear();
    overlay.caption(subject?.caption ?? frame.caption + (gain > 1 ? `, displacements × ${formatNumber(gain)}` : ""));
    overlay.axes();
    const hinges = shown.hinges && !subject ? frame.hinges ?? [] : [];
    for (const { station } of hinges) overlay.hinge(mechanism.station(station));
    const contacts = shown.contacts && !subject ? this.#contacts.arrows(mechanism, this.#frames.indexOf(frame)) : [];
    for (const { tail, head } of contacts) overlay.arrow(tail, head, palette.contact);
    if (stressed) {
      const unit = overlay.legend(top), point = new lib.Vector3().fromArray(mechanism.vertices, 3 * frame.peakVertex);
      if (frame.peakVertex >= 0 && frame.peak > 1e-6 * top) overlay.mark(point, `max ${formatNumber(frame.peak / unit)}`, palette.ink);
    }
    for (const { station, text } of hinges.length <= 12 ? hinges : []) overlay.tag(mechanism.station(station), text, palette.alarm);
    if (this.#loads.group.visible && data.loads.length <= 12) {
      for (const { point, text } of this.#loads.tips(frame.loads)) overlay.tag(point, text, palette.load);
    }
    for (const { tail, size } of contacts.slice(0, 1)) overlay.tag(tail, formatNumber(size), palette.contact);
    this.#drawNumbers(subject);
  }

  #drawNumbers(subject) {
    const marked = new Set(subject?.elements);
    const middle = ([a, b]) => this.#mechanism.station(a).lerp(this.#mechanism.station(b), 0.5);
    for (const { text, stations } of this.#shown.nodes ? data.nodeLabels : []) this.#overlay.tag(middle(stations), text, palette.ink);
    for (const { text, stations } of data.elementLabels) {
      const alarmed = marked.has(Number(text));
      if (alarmed || this.#shown.numbers) this.#overlay.tag(middle(stations), text, alarmed ? palette.alarm : palette.accent, true);
    }
  }
}

new Viewer();
