// The mechanism as three.js objects. Every vertex hangs on a station. A motion
// holds six numbers for each station: its shift and its rotation vector.

class Mechanism {
  group = new lib.Group();
  rest = decode(Float32Array, data.mesh.rest);
  /** The present place of each station. */
  places = this.rest.slice();
  #turns = Array.from({ length: this.rest.length / 3 }, () => new lib.Quaternion());
  #stationOf = decode(Uint32Array, data.mesh.stations);
  #offsets = decode(Float32Array, data.mesh.offsets);
  #triangles = decode(Uint32Array, data.mesh.triangles);
  #edges = decode(Uint32Array, data.mesh.edges);
  #attributes;
  #restNormals;
  #batches = [];
  #ghost = new lib.Group();
  #stressMap = Mechanism.#stressTexture();
  #paintedFor;

  constructor() {
    const attribute = (size) => new lib.BufferAttribute(new Float32Array(this.#stationOf.length * size), size);
    this.#attributes = { position: attribute(3), normal: attribute(3), color: attribute(4), uv: attribute(2) };
    this.#restNormals = this.#attributes.normal.array;
    this.pose(null, 0, null, 0);
    const whole = this.#geometry(this.#triangles, { position: this.#attributes.position.clone() });
    whole.computeVertexNormals();
    this.#restNormals = whole.getAttribute("normal").array;

    // Parts that look and hide alike are drawn in one call.
    const batches = new Map();
    for (const part of data.mesh.parts) {
      const key = [part.layer, part.stressed, part.opacity < 1].join();
      if (!batches.has(key)) batches.set(key, []);
      batches.get(key).push(part);
    }
    for (const parts of batches.values()) this.#addBatch(parts);
    this.#addGhost(whole.getAttribute("position"));
  }

  static #stressTexture() {
    const canvas = make("canvas", { width: 1, height: 256 });
    paintStressScale(canvas.getContext("2d"), 0, 0, 1, 256);
    return Object.assign(new lib.CanvasTexture(canvas), { colorSpace: lib.SRGBColorSpace, generateMipmaps: false });
  }

  #geometry(indices, attributes) {
    const geometry = new lib.BufferGeometry().setIndex(new lib.BufferAttribute(indices, 1));
    for (const [name, attribute] of Object.entries(attributes)) geometry.setAttribute(name, attribute);
    return geometry;
  }

  #indices(parts, kind) {
    const all = kind === "triangles" ? this.#triangles : this.#edges;
    const indices = new Uint32Array(parts.reduce((count, part) => count + part[kind][1] - part[kind][0], 0));
    let next = 0;
    for (const [first, end] of parts.map((part) => part[kind])) {
      indices.set(all.subarray(first, end), next);
      next += end - first;
    }
    return indices;
  }

  #addBatch(parts) {
    const { layer, stressed, opacity } = parts[0];
    const surface = {
      side: lib.DoubleSide, specular: data.drawing.light ? 0x555555 : 0, shininess: 25,
      polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1,
    };
    const plain = new lib.MeshPhongMaterial({ ...surface, vertexColors: true, transparent: opacity < 1, depthWrite: opacity === 1 });
    // Half of a stress colour is its own light, so that a shaded face still matches the legend.
    const glowing = { map: this.#stressMap, emissiveMap: this.#stressMap, color: 0xbbbbbb, emissive: 0xbbbbbb };
    const coloured = stressed ? new lib.MeshPhongMaterial({ ...surface, ...glowing }) : plain;
    const faces = new lib.Mesh(this.#geometry(this.#indices(parts, "triangles"), this.#attributes), plain);
    // Seen edge-on, a leaf is nothing but its outline, so that takes the stress colours too.
    const inked = new lib.LineBasicMaterial({ color: palette.ink, transparent: true, opacity: 0.4 });
    const tinted = stressed ? new lib.LineBasicMaterial({ map: this.#stressMap, color: 0xdddddd }) : inked;
    const outline = new lib.LineSegments(this.#geometry(this.#indices(parts, "edges"), this.#attributes), inked);
    faces.frustumCulled = outline.frustumCulled = false;
    this.group.add(faces, outline);
    this.#batches.push({ layer, faces, outline, own: [plain, inked], byStress: [coloured, tinted] });
  }

  #addGhost(position) {
    const parts = data.mesh.parts.filter((part) => part.layer === "elements");
    // The ghost lies behind everything, so that it never tints a stress colour.
    const faint = (strength) => ({ color: new lib.Color("#fff").lerp(new lib.Color(data.drawing.initialColor), strength), depthWrite: false });
    const faces = new lib.Mesh(this.#geometry(this.#indices(parts, "triangles"), { position }), new lib.MeshBasicMaterial(faint(0.14)));
    const outline = new lib.LineSegments(this.#geometry(this.#indices(parts, "edges"), { position }), new lib.LineBasicMaterial(faint(0.45)));
    this.#ghost.add(Object.assign(faces, { renderOrder: -2 }), Object.assign(outline, { renderOrder: -1 }));
    this.group.add(this.#ghost);
  }

  /** Moves to gain × state + amplitude × mode; either motion may be null. */
  pose(state, gain, mode, amplitude) {
    const vector = new lib.Vector3(), turn = new lib.Quaternion();
    this.places.set(this.rest);
    for (const quaternion of this.#turns) quaternion.identity();
    for (const [motion, factor] of [[state, gain], [mode, amplitude]]) {
      for (let s = 0; motion && s < this.#turns.length; s++) {
        for (let k = 0; k < 3; k++) this.places[3 * s + k] += factor * motion[6 * s + k];
        const angle = vector.fromArray(motion, 6 * s + 3).length();
        if (angle > 0) this.#turns[s].premultiply(turn.setFromAxisAngle(vector.divideScalar(angle), factor * angle));
      }
    }
    const { position, normal } = this.#attributes;
    const place = new lib.Vector3();
    this.#stationOf.forEach((s, v) => {
      vector.fromArray(this.#offsets, 3 * v).applyQuaternion(this.#turns[s]).add(place.fromArray(this.places, 3 * s));
      vector.toArray(position.array, 3 * v);
      vector.fromArray(this.#restNormals, 3 * v).applyQuaternion(this.#turns[s]).toArray(normal.array, 3 * v);
    });
    position.needsUpdate = normal.needsUpdate = true;
  }

  /** The present place of each vertex. */
  get vertices() { return this.#attributes.position.array; }

  station(index) { return new lib.Vector3().fromArray(this.places, 3 * index); }

  /** Colours by stress: a byte for each vertex, in which 255 is the fraction top of the scale. */
  showStress(bytes, top) {
    for (const { faces, outline, own, byStress } of this.#batches) [faces.material, outline.material] = bytes ? byStress : own;
    const { uv } = this.#attributes;
    bytes?.forEach((value, v) => uv.setY(v, top * value / 255));
    uv.needsUpdate = true;
  }

  /** Gives the parts their own colours. With a list of element numbers, those turn red and the others grey. */
  paint(marked, muted) {
    const key = JSON.stringify([marked, muted]);
    if (key === this.#paintedFor) return;
    this.#paintedFor = key;
    const { color } = this.#attributes, alarmed = new Set(marked);
    for (const part of data.mesh.parts) {
      const idle = (marked || muted) && part.element;
      const { r, g, b } = new lib.Color(alarmed.has(part.element) ? palette.alarm : idle ? palette.idle : part.color);
      for (let v = part.vertices[0]; v < part.vertices[1]; v++) color.setXYZW(v, r, g, b, part.opacity);
    }
    color.needsUpdate = true;
  }

  showLayers(shown) {
    for (const { layer, faces, outline } of this.#batches) faces.visible = outline.visible = shown[layer] ?? true;
    this.#ghost.visible = shown.undeformed;
  }
}

/** Arrows for the applied forces and moments. The largest of each kind in the whole run has the full length. */
class Loads {
  group = new lib.Group();
  #arrows;

  constructor(frames) {
    // An arrow starts inside a beam, and must show through it.
    const material = new lib.MeshPhongMaterial({ color: palette.load, specular: 0, depthTest: false, transparent: true });
    const shaft = new lib.CylinderGeometry(0.013, 0.013, 1, 12).translate(0, 0.5, 0);
    const head = new lib.ConeGeometry(0.055, 0.18, 20);
    const arc = new lib.TorusGeometry(0.36, 0.013, 8, 36, 1.5 * Math.PI).rotateX(-Math.PI / 2);
    const largest = { true: 0, false: 0 };
    this.#arrows = data.loads.map(({ station, moment }, i) => {
      for (const frame of frames) {
        largest[moment] = Math.max(largest[moment], Math.hypot(...frame.loads.subarray(3 * i, 3 * i + 3)));
      }
      const body = new lib.Mesh(moment ? arc : shaft, material), tip = new lib.Mesh(head, material);
      if (moment) {
        // The arc turns about +y, from +x to +z.
        tip.position.set(0, 0, 0.36);
        tip.rotation.z = -Math.PI / 2;
      }
      const arrow = Object.assign(new lib.Group(), { renderOrder: 1 }).add(body, tip);
      this.group.add(arrow);
      return { arrow, body, tip, station, moment, largest };
    });
  }

  static get length() { return data.size * (data.loads.length > 12 ? 0.1 : 0.2); }

  update(mechanism, values) {
    this.#arrows.forEach(({ arrow, body, tip, station, moment, largest }, i) => {
      const load = new lib.Vector3().fromArray(values, 3 * i);
      const fraction = load.length() / largest[moment];
      arrow.visible = fraction > 1e-6;
      if (!arrow.visible) return;
      arrow.position.copy(mechanism.station(station));
      arrow.quaternion.setFromUnitVectors(new lib.Vector3(0, 1, 0), load.normalize());
      arrow.scale.setScalar(Loads.length * (moment ? 0.4 + 0.6 * fraction : 1));
      if (!moment) body.scale.y = tip.position.y = 0.2 + 0.7 * fraction;
    });
  }

  /** Returns where each visible arrow ends, and its label. */
  tips(values) {
    return this.#arrows.flatMap(({ arrow, tip, moment }, i) => {
      const text = `${moment ? "M" : "F"} = ${formatNumber(Math.hypot(...values.subarray(3 * i, 3 * i + 3)))}`;
      return arrow.visible ? [{ point: tip.getWorldPosition(new lib.Vector3()), text }] : [];
    });
  }
}

/** Arrows that end where contact forces act. The largest of the whole run has the full length. */
class Contacts {
  #forces;
  #largest = 0;

  constructor(frames) {
    this.#forces = frames.map(({ contacts }) => {
      const values = decode(Float32Array, contacts ?? ""), vector = (at) => new lib.Vector3().fromArray(values, at);
      return Array.from({ length: values.length / 7 }, (_, i) => ({ station: values[7 * i], offset: vector(7 * i + 1), force: vector(7 * i + 4) }));
    });
    for (const { force } of this.#forces.flat()) this.#largest = Math.max(this.#largest, force.length());
  }

  /** Returns the arrows of a frame, the largest first. */
  arrows(mechanism, frame) {
    return this.#forces[frame].map(({ station, offset, force }) => {
      const size = force.length(), head = mechanism.station(station).add(offset);
      return { head, size, tail: head.clone().addScaledVector(force, -data.size * (0.03 + 0.15 * size / this.#largest) / size) };
    }).filter(({ size }) => size > 1e-6 * this.#largest).sort((a, b) => b.size - a.size);
  }
}

/** The paths of some stations through all frames. */
class Paths {
  group = new lib.Group();
  #gain;

  update(mechanism, frames, gain) {
    if (gain === this.#gain) return;
    this.#gain = gain;
    for (const line of this.group.children) line.geometry.dispose();
    this.group.clear();
    const material = new lib.LineBasicMaterial({ color: palette.accent, depthTest: false, transparent: true });
    for (const s of data.drawing.paths) {
      const start = new lib.Vector3().fromArray(mechanism.rest, 3 * s);
      const points = frames.map((frame) => new lib.Vector3().fromArray(frame.motion, 6 * s).multiplyScalar(gain).add(start));
      this.group.add(new lib.Line(new lib.BufferGeometry().setFromPoints(points), material));
    }
  }
}
