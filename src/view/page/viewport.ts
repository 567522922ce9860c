import { isPotentialFlow, type Frame } from '../frame.js';
import { axesOf, cameraOn, homeBox, homeDirection, project, shifted, wholeBox } from '../picture/camera.js';
import type { Box, Camera, Direction, Size, Vector } from '../picture/camera.js';
import { legendOf, LEGEND_HEIGHT } from '../picture/legend.js';
import type { Picture } from '../picture/picture.js';
import { paint } from '../picture/paint.js';
import { sceneOf, type Look, type Scene } from '../picture/scene.js';
import { finish, type Sliced } from '../sliced.js';
import { inBackground } from './background.js';
import { button, html } from './dom.js';
import { listen } from './gestures.js';
import { legendElement, probeText, scaleOf } from './readouts.js';

/** A painted scene. Its camera counts the image's own pixels. */
interface Painting {
  readonly scene: Scene;
  readonly camera: Camera;
  readonly image: ImageData;
}

const DEGREES_PER_PIXEL = 0.4;
/** While a solid is turned, it is painted with about this many pixels. */
const DRAFT_PIXELS = 160_000;
const MAX_PIXELS = 4_000_000;
const REST_MILLISECONDS = 150;

function* paintingOf(
  frame: Frame,
  look: Look,
  view: Camera,
  { width, height }: Size,
  density: number,
): Sliced<Painting> {
  const size = { width: Math.ceil(width * density), height: Math.ceil(height * density) };
  const camera = { ...view, pixel: view.pixel / density };
  const scene = yield* sceneOf(frame, look, camera, size, density);
  const { pixels } = yield* paint(scene);
  return { scene, camera, image: new ImageData(pixels, size.width, size.height) };
}

/**
 * The picture, which can be moved and zoomed. A gesture moves the last painting at once, and a new one is painted in
 * the background, so the page answers alike whatever the size of the mesh.
 */
export class Viewport {
  private readonly canvas = html('canvas', { tabindex: 0, role: 'img', 'aria-label': 'The mesh' });
  private readonly buffer = html('canvas');
  private readonly probe = html('output', { class: 'rxfem-probe' });
  private readonly scale = html('div', { class: 'rxfem-scale' });
  private readonly legend = html('div', { class: 'rxfem-legend' });
  private readonly all = button('All', 'Show the whole mesh', () => this.goTo(wholeBox));
  readonly buttons = html(
    'div',
    { class: 'rxfem-zoom' },
    button('+', 'Zoom in', () => this.zoom(2, 0, 0)),
    button('−', 'Zoom out', () => this.zoom(0.5, 0, 0)),
    button('Reset', 'Reset the view', () => this.goTo(homeBox)),
    this.all,
  );
  private readonly area = html('div', { class: 'rxfem-area' }, this.canvas, this.probe, this.scale);
  readonly element = html('div', { class: 'rxfem-viewport' }, this.area, this.legend);

  private readonly resizing = new ResizeObserver(() => this.update());
  private shown?: { readonly frame: Frame; readonly look: Look; readonly home: Box; readonly whole: Box };
  /** Absent until the user moves it. */
  private chosen?: Camera;
  private direction: Direction = { azimuth: 0, elevation: 0 };
  private painting?: Painting;
  private stale = false;
  private work?: Promise<void>;
  private turning?: ReturnType<typeof setTimeout>;

  constructor() {
    this.resizing.observe(this.area);
    listen(this.canvas, {
      drag: (right, down, aside) => this.drag(right, down, aside),
      zoom: (factor, x, y) => this.zoom(factor, x, y),
      point: (at) => this.point(at),
      home: () => this.goTo(homeBox),
    });
  }

  /** Resolves when it is painted. The view stays as the user left it, unless the domain is another. */
  async show(frame: Frame, look: Look): Promise<void> {
    const before = this.shown;
    const { home, whole } = before?.frame === frame ? before : { home: homeBox(frame), whole: wholeBox(frame) };
    const moved = (old: Box): boolean =>
      old.min.length !== whole.min.length ||
      whole.min.some(
        (low, k) => Math.abs(low - old.min[k]) + Math.abs(whole.max[k] - old.max[k]) > (whole.max[k] - low) / 10,
      );
    if (!before || moved(before.whole)) [this.chosen, this.direction] = [undefined, homeDirection(frame)];
    this.shown = { frame, look, home, whole };
    this.all.hidden = !isPotentialFlow(frame);
    this.update();
    await this.work;
  }

  /** What is on the screen, as a still picture. */
  picture(): Picture | undefined {
    const { shown, camera, size } = this;
    if (!shown || !camera) return undefined;
    const scene = finish(sceneOf(shown.frame, shown.look, camera, size));
    const legend = scene.key && legendOf(scene.key, size.width);
    return { scene, legend, width: size.width, height: size.height + (legend ? LEGEND_HEIGHT : 0) };
  }

  close(): void {
    this.resizing.disconnect();
    this.shown = this.painting = undefined;
  }

  get eye(): Vector {
    return axesOf(this.chosen ?? this.direction)[2];
  }

  private get size(): Size {
    return { width: this.area.clientWidth, height: this.area.clientHeight };
  }

  private get camera(): Camera | undefined {
    return this.chosen ?? (this.shown && cameraOn(this.shown.home, this.direction, this.size));
  }

  private goTo(boxOf: typeof homeBox): void {
    if (!this.shown) return;
    const { frame } = this.shown;
    this.direction = homeDirection(frame);
    this.chosen = boxOf === homeBox ? undefined : cameraOn(boxOf(frame), this.direction, this.size);
    this.update();
  }

  private drag(right: number, down: number, aside: boolean): void {
    const { camera } = this;
    if (!camera) return;
    if (aside || this.shown?.frame.mesh.spaceDimension === 2) this.chosen = shifted(camera, -right, -down, 0);
    else {
      const elevation = Math.max(-90, Math.min(90, camera.elevation + DEGREES_PER_PIXEL * down));
      this.chosen = { ...camera, azimuth: camera.azimuth - DEGREES_PER_PIXEL * right, elevation };
      clearTimeout(this.turning);
      this.turning = setTimeout(() => ((this.turning = undefined), this.update()), REST_MILLISECONDS);
    }
    this.update();
  }

  private zoom(factor: number, x: number, y: number): void {
    const { camera, shown } = this;
    if (!camera || !shown) return;
    const widest = 8 * cameraOn(shown.whole, camera, this.size).pixel;
    const finest = 1e-15 * (Math.hypot(...camera.center) + 1e-20 * widest);
    const pixel = Math.max(finest, Math.min(widest, camera.pixel / factor));
    const share = 1 - pixel / camera.pixel;
    this.chosen = { ...shifted(camera, share * x, share * y, 0), pixel };
    this.update();
  }

  private point(at?: readonly [number, number]): void {
    const { painting } = this;
    if (!at || !painting || this.work) return this.probe.replaceChildren();
    const { scene, camera, image } = painting;
    const [x, y] = at.map((offset) => offset * scene.density);
    this.probe.textContent = probeText(scene, camera, x + image.width / 2, y + image.height / 2);
  }

  private update(): void {
    this.stale = true;
    this.probe.replaceChildren();
    this.redraw();
    this.work ??= this.repaint().finally(() => {
      this.work = undefined;
      this.canvas.ariaBusy = 'false';
    });
    this.canvas.ariaBusy = 'true';
  }

  private async repaint(): Promise<void> {
    while (this.stale) {
      await new Promise(requestAnimationFrame);
      this.stale = false;
      const { shown, camera, size } = this;
      const area = size.width * size.height;
      if (!shown || !camera || area === 0) continue;
      const density = Math.min(devicePixelRatio, Math.sqrt((this.turning ? DRAFT_PIXELS : MAX_PIXELS) / area));
      const painting = await inBackground(
        paintingOf(shown.frame, shown.look, camera, size, density),
        () => !!this.shown,
      );
      if (!painting) return;
      const { image, scene } = (this.painting = painting);
      [this.buffer.width, this.buffer.height] = [image.width, image.height];
      this.buffer.getContext('2d')?.putImageData(image, 0, 0);
      this.legend.replaceChildren(scene.key ? legendElement(scene.key, size.width) : '');
      this.redraw();
    }
  }

  /** Puts the last painting where the camera now sees it. */
  private redraw(): void {
    const { canvas, painting, camera, size } = this;
    const [width, height] = [size.width, size.height].map((side) => Math.ceil(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
    const context = canvas.getContext('2d');
    if (!context || !painting || !camera || width * height === 0) return;
    const pixel = camera.pixel / devicePixelRatio;
    const [x, y] = project(Float64Array.from(painting.camera.center), 3, { ...camera, pixel }, canvas);
    const [across, down] = [painting.image.width, painting.image.height].map(
      (side) => (side * painting.camera.pixel) / pixel,
    );
    context.fillStyle = '#fff';
    context.fillRect(0, 0, width, height);
    context.drawImage(this.buffer, Math.round(x - across / 2), Math.round(y - down / 2), across, down);
    const { text, pixels } = scaleOf(camera);
    this.scale.textContent = text;
    this.scale.style.width = `${pixels}px`;
  }
}
