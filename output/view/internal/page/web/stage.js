// The camera, the lights and the renderer.

class Stage {
  scene = new lib.Scene();
  camera = new lib.OrthographicCamera();
  canvas = byId("scene");
  width = 1;
  height = 1;
  /** Pixels at the left that the legend takes. */
  inset = 0;
  #renderer;
  #controls;
  #extent = [];
  #halfView = [1, 1];
  #redraw;

  /** Throws if the browser has no WebGL. */
  constructor(redraw) {
    this.#redraw = redraw;
    this.#renderer = new lib.WebGLRenderer({ canvas: this.canvas, antialias: true, preserveDrawingBuffer: true });
    this.#renderer.setClearColor(0xffffff);
    this.camera.up.fromArray(data.up);
    this.#controls = new lib.OrbitControls(this.camera, this.canvas);
    Object.assign(this.#controls, { zoomToCursor: true, minZoom: 0.05, maxZoom: 2000 });
    this.#controls.addEventListener("change", redraw);

    // The lights travel with the camera, so that no side is ever dark.
    for (const [strength, x, y, z] of [[2, -0.45, 0.55, 1], [0.6, 1, -0.3, 0.4]]) {
      const light = new lib.DirectionalLight(0xffffff, strength);
      light.position.set(x, y, z);
      this.camera.add(light, light.target);
    }
    this.scene.add(this.camera, new lib.AmbientLight(0xffffff, 1.35));
    this.canvas.addEventListener("webglcontextrestored", redraw);
    new ResizeObserver(redraw).observe(byId("viewport"));
  }

  /** Adds points, three numbers each, that every standard view must hold. */
  include(points) { this.#extent.push(points); }

  /** Looks from the given direction and fits the mechanism in the view. */
  look(from) {
    const { camera } = this, eye = new lib.Vector3(...from).normalize();
    // Along the vertical the view is undefined: lean a little, so that x points to the right.
    if (Math.abs(eye.dot(camera.up)) > 0.999) eye.addScaledVector(this.#leanOf(from), 1e-4);
    camera.position.copy(eye);
    camera.lookAt(0, 0, 0);
    const toView = camera.quaternion.clone().invert(), point = new lib.Vector3();
    const low = new lib.Vector3().setScalar(Infinity), high = low.clone().negate();
    for (const points of this.#extent) {
      for (let i = 0; i < points.length; i += 3) {
        low.min(point.fromArray(points, i).applyQuaternion(toView));
        high.max(point);
      }
    }
    const span = high.clone().sub(low), reach = 4 * Math.max(span.length(), data.size);
    this.#halfView = [span.x, span.y].map((side) => Math.max(side, 0.1 * data.size) / 2);
    this.#controls.target.copy(low.add(high).multiplyScalar(0.5).applyQuaternion(camera.quaternion));
    camera.position.copy(this.#controls.target).addScaledVector(eye, reach);
    Object.assign(camera, { near: 0, far: 2 * reach, zoom: 1 });
    this.#controls.update();
    this.#redraw();
  }

  #leanOf(from) { return from[2] ? new lib.Vector3(0, -1, 0) : new lib.Vector3(0, 0, 1); }

  render() {
    const { clientWidth, clientHeight } = byId("viewport");
    const width = Math.max(clientWidth, 1), height = Math.max(clientHeight, 1);
    if (width !== this.width || height !== this.height || devicePixelRatio !== this.#renderer.getPixelRatio()) {
      Object.assign(this, { width, height });
      this.#renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    }
    const inset = Math.min(this.inset, width / 4), toolbar = Math.min(32, height / 4);
    const pixel = 2.3 * Math.max(this.#halfView[0] / (width - inset), this.#halfView[1] / (height - toolbar));
    Object.assign(this.camera, {
      left: -pixel * (width + inset) / 2, right: pixel * (width - inset) / 2,
      top: pixel * (height + toolbar) / 2, bottom: -pixel * (height - toolbar) / 2,
    });
    this.camera.updateProjectionMatrix();
    this.#renderer.render(this.scene, this.camera);
  }

  /** Returns the place of a point on the canvas, in CSS pixels. */
  project(point) {
    const { x, y } = point.clone().project(this.camera);
    return [(1 + x) * this.width / 2, (1 - y) * this.height / 2];
  }
}

/** Saves the view, with its labels and legend, as an image or a movie. */
class Recorder {
  #canvas = make("canvas");
  #movie;

  static get movieType() {
    return ["video/webm", "video/mp4"].find((type) => window.MediaRecorder?.isTypeSupported(type));
  }

  get recording() { return this.#movie?.state === "recording"; }

  capture() {
    const { width, height } = byId("scene");
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });
    for (const id of ["scene", "overlay"]) this.#canvas.getContext("2d").drawImage(byId(id), 0, 0, width, height);
  }

  saveImage() {
    this.capture();
    this.#canvas.toBlob((blob) => this.#save(blob, `${data.name}.png`));
  }

  start() {
    const mimeType = Recorder.movieType;
    this.capture();
    this.#movie = new MediaRecorder(this.#canvas.captureStream(), { mimeType, videoBitsPerSecond: 8e6 });
    this.#movie.ondataavailable = (event) => this.#save(event.data, `${data.drawing.movieName}.${mimeType.split("/")[1]}`);
    this.#movie.start();
  }

  stop() { if (this.recording) this.#movie.stop(); }

  #save(blob, name) {
    const href = URL.createObjectURL(blob);
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}
