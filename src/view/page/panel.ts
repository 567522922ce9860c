import { histogramsOf } from '../charts/histograms.js';
import { pngOf } from '../picture/png.js';
import type { Look } from '../picture/scene.js';
import { svgOf } from '../picture/svg.js';
import { failedBy, type Ending, type Figures, type Heading } from '../run/figures.js';
import { Reel, type Step } from '../run/reel.js';
import { inBackground } from './background.js';
import { button, download, html } from './dom.js';
import { OpenFrame, type Loader } from './open-frame.js';
import { Sidebar } from './sidebar.js';
import { STYLE } from './style.js';
import { Toolbar } from './toolbar.js';
import { Viewport } from './viewport.js';

/** Histograms wait this long for the slider to rest. */
const REST_MILLISECONDS = 120;

const pause = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** The whole viewer: a run's steps under a slider, with the picture and the charts of the chosen one. */
export class Panel {
  private readonly title = html('h1');
  private readonly status = html('span', { class: 'rxfem-status', role: 'status' });
  private readonly message = html('p', { class: 'rxfem-message', role: 'alert', hidden: '' });
  private readonly slider = html('input', { type: 'range', min: 0, max: 0, 'aria-label': 'Iteration' });
  private readonly position = html('output', { class: 'rxfem-position' });
  private readonly substitute = html('output', { class: 'rxfem-substitute' });
  private readonly player = button('▶', 'Play or pause', () => void this.play());
  private readonly timeline = html(
    'div',
    { class: 'rxfem-timeline', hidden: '' },
    this.player,
    this.slider,
    this.position,
    this.substitute,
  );
  private readonly viewport = new Viewport();
  private readonly sidebar = new Sidebar(() => this.refresh());
  private readonly toolbar: Toolbar;
  private readonly element: HTMLElement;

  private reel = new Reel<Loader>();
  /** Absent while the viewer follows the latest step. */
  private chosen?: Step<Loader>;
  private open?: OpenFrame;
  private measured?: OpenFrame;
  private stale = false;
  private work?: Promise<void>;
  private playing?: object;

  constructor(host: Element, look: Look = {}) {
    this.toolbar = new Toolbar(
      look,
      () => this.viewport.eye,
      () => this.refresh(),
    );
    const saving = ['PNG', 'SVG'].map((kind) => button(kind, `Save the picture as ${kind}`, () => this.save(kind)));
    const header = html(
      'header',
      {},
      this.title,
      this.status,
      this.viewport.buttons,
      html('span', { class: 'rxfem-save' }, ...saving),
    );
    const main = html('div', { class: 'rxfem-main' }, this.toolbar.element, this.viewport.element, this.timeline);
    const body = html('div', { class: 'rxfem-body' }, main, this.sidebar.element);
    this.element = html('div', { class: 'rxfem' }, html('style', {}, STYLE), header, this.message, body);
    host.append(this.element);
    this.slider.addEventListener('input', () => {
      this.pause();
      this.choose(this.reel.steps[this.slider.valueAsNumber]);
    });
  }

  /** Begins a new run. The old picture stays, dimmed, until the first new one comes. */
  start({ title = 'rxfem', source }: Heading): void {
    this.pause();
    this.reel = new Reel();
    this.chosen = undefined;
    this.title.textContent = title;
    this.sidebar.setSource(source);
    this.element.classList.add('rxfem-outdated');
    this.tell('running');
  }

  add(figures: Figures, loader?: Loader, bytes = 0): void {
    this.reel.add(figures, loader, bytes);
    this.refresh();
  }

  end({ kind, message, cause }: Ending): void {
    // A mesh by itself has not run.
    const isStill = kind === 'done' && this.reel.steps.every(({ figures }) => figures.unknowns === undefined);
    this.tell(isStill ? '' : kind, cause === 'not-converged' ? `Did not converge: ${message}` : message);
  }

  /** For when no more will be heard of the run. */
  interrupt(): void {
    if (this.status.textContent === 'running') this.tell('stopped');
  }

  remove(): void {
    this.start({});
    this.open = this.measured = undefined;
    this.viewport.close();
    this.element.remove();
  }

  private tell(status: string, message?: string): void {
    this.status.textContent = this.element.dataset.status = status;
    this.warn(message);
  }

  private warn(message = ''): void {
    this.message.textContent = message;
    this.message.hidden = message === '';
  }

  private choose(step?: Step<Loader>): void {
    this.chosen = step === this.reel.steps.at(-1) ? undefined : step;
    this.refresh();
  }

  private pause(): void {
    this.playing = undefined;
    this.player.textContent = '▶';
  }

  private async play(): Promise<void> {
    if (this.playing) return this.pause();
    const turn = (this.playing = {});
    this.player.textContent = '❚❚';
    const steps = this.reel.steps.filter(({ frame, index }) => frame && index > (this.chosen?.index ?? -1));
    for (const step of steps) {
      this.choose(step);
      await Promise.all([this.work, pause(Math.max(50, Math.min(600, 6000 / this.reel.steps.length)))]);
      if (this.playing !== turn) return;
    }
    this.pause();
    this.choose();
  }

  /** Whatever changes during one showing leads to just one more. */
  private refresh(): void {
    this.stale = true;
    this.element.ariaBusy = 'true';
    const catchUp = async (): Promise<void> => {
      do {
        await new Promise(requestAnimationFrame);
        this.stale = false;
        await this.show().catch((error) => this.warn(failedBy(error).message));
      } while (this.stale);
      this.work = undefined;
      await this.measure().catch((error) => this.warn(failedBy(error).message));
      if (!this.work) this.element.ariaBusy = 'false';
    };
    this.work ??= catchUp();
  }

  private async show(): Promise<void> {
    const { steps } = this.reel;
    const step = steps.find(({ index }) => index >= (this.chosen?.index ?? Infinity)) ?? steps.at(-1);
    if (!step) return;
    const drawn =
      steps.findLast(({ frame, index }) => frame && index <= step.index) ?? steps.find(({ frame }) => frame);
    const last = steps[steps.length - 1].figures.iteration;
    const instead = drawn
      ? `This mesh was not kept; you see iteration ${drawn.figures.iteration}.`
      : 'The mesh is too large to show.';
    this.substitute.textContent = drawn === step ? '' : instead;
    this.position.textContent = `iteration ${step.figures.iteration} of ${last}`;
    this.timeline.hidden = steps.length < 2 && drawn === step;
    this.slider.max = `${steps.length - 1}`;
    if (!this.stale) this.slider.valueAsNumber = steps.indexOf(step);

    if (drawn?.frame && drawn.frame !== this.open?.loader) {
      const before = steps[steps.indexOf(drawn) - 1];
      this.open = new OpenFrame(
        drawn.frame,
        before?.figures.iteration === drawn.figures.iteration - 1 ? before.frame : undefined,
      );
    }
    const open = drawn && this.open;
    const pick = (figures: Figures): void => this.choose(steps.find((other) => other.figures === figures));
    this.sidebar.show({ all: steps.map(({ figures }) => figures), current: step.figures, pick }, open?.frame);
    if (!open) return this.element.classList.remove('rxfem-outdated');
    const look = this.toolbar.lookAt(open.frame);
    if (look.ellipses) await inBackground(open.withMetric(), () => true);
    await this.viewport.show(open.frame, look);
    if (steps === this.reel.steps) this.element.classList.remove('rxfem-outdated');
  }

  private async measure(): Promise<void> {
    const { open, sidebar } = this;
    if (!open || open === this.measured) return;
    const isWanted = (): boolean => open === this.open && open !== this.measured;
    sidebar.histograms.classList.add('rxfem-waiting');
    if (open.frame.mesh.cellCount > 10_000) await pause(REST_MILLISECONDS);
    const frame = await inBackground(open.withMetric(), isWanted);
    const charts = frame && (await inBackground(histogramsOf(frame), isWanted));
    if (!charts) return;
    this.measured = open;
    sidebar.histograms.replaceChildren(...charts);
    sidebar.histograms.classList.remove('rxfem-waiting');
  }

  private save(kind: string): void {
    try {
      const picture = this.viewport.picture();
      if (picture && kind === 'PNG') download('rxfem.png', pngOf(picture), 'image/png');
      else if (picture) download('rxfem.svg', svgOf(picture), 'image/svg+xml');
    } catch (error) {
      this.warn(failedBy(error).message);
    }
  }
}
