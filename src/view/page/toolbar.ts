import { boundsOf } from '../../numerics/mesh/measure.js';
import type { Frame } from '../frame.js';
import type { Vector } from '../picture/camera.js';
import { firstQuantityName, flowFieldOf, namesOf, quantitiesOf } from '../picture/quantity.js';
import type { Look } from '../picture/scene.js';
import { shortNumber } from '../picture/ticks.js';
import { html, setChoices } from './dom.js';

const AXES = ['x', 'y', 'z'] as const;

function toggle(text: string, title: string): HTMLInputElement {
  const input = html('input', { type: 'checkbox' });
  html('label', { class: 'rxfem-toggle', title }, input, text);
  return input;
}

const labelOf = (input: HTMLInputElement): HTMLElement => input.parentElement ?? input;

/** The controls for what is drawn. They hold the user's choices, which last from frame to frame. */
export class Toolbar {
  private readonly field = html('select', { 'aria-label': 'Color by' });
  private readonly edges = toggle('Edges', "The mesh's edges");
  private readonly contours = toggle('Contours', 'Lines of equal value');
  private readonly streamlines = toggle('Streamlines', 'Along a vector field, or down the gradient');
  private readonly ellipses = toggle('Ellipses', "The metric's ellipses; purple ones are enlarged");
  private readonly log = toggle('Log', 'A logarithmic color scale');
  private readonly local = toggle('Local', 'Spread the colors over the values in view, less the extremes');
  private readonly axis = html('select', { 'aria-label': 'Cut across' });
  private readonly place = html('input', { type: 'range', min: 0.002, max: 1, step: 0.002, 'aria-label': 'Cut at' });
  private readonly placeText = html('output');
  private readonly flip = toggle('Flip', 'Remove the other side');
  private readonly wholeCells = toggle('Whole cells', 'Leave the cells that the plane meets whole');
  private readonly cutting = html('span', {}, this.place, this.placeText);
  private readonly cut = html('span', { class: 'rxfem-cut' }, 'Cut', this.axis, this.cutting);
  readonly element = html('div', { class: 'rxfem-toolbar' });

  private wanted: Look;

  /** `eye` points at the user, on whose side a new cut opens. */
  constructor(
    private readonly first: Look,
    eye: () => Vector,
    onChange: () => void,
  ) {
    const toggles = [this.edges, this.contours, this.streamlines, this.ellipses, this.log, this.local];
    this.element.append(this.field, ...toggles.map(labelOf), this.cut);
    this.cutting.append(...[this.flip, this.wholeCells].map(labelOf));
    this.wanted = first;
    setChoices(this.axis, ['none', ...AXES], first.cut?.axis ?? 'none');
    this.place.value = '0.5';
    this.wholeCells.checked = first.cut?.wholeCells ?? false;
    this.flip.checked = first.cut?.flip ?? false;
    this.axis.addEventListener('input', () => (this.flip.checked = eye()[this.axis.selectedIndex - 1] < 0));
    const choices = new Map<EventTarget | null, () => Look>([
      [this.field, () => ({ field: this.field.value, log: undefined, range: this.local.checked ? 'view' : undefined })],
      [this.edges, () => ({ edges: this.edges.checked })],
      [this.contours, () => ({ contours: this.contours.checked && (this.first.contours || true) })],
      [this.streamlines, () => ({ streamlines: this.streamlines.checked })],
      [this.ellipses, () => ({ ellipses: this.ellipses.checked })],
      [this.log, () => ({ log: this.log.checked })],
      [this.local, () => ({ range: this.local.checked ? 'view' : undefined })],
    ]);
    this.element.addEventListener('input', ({ target }) => {
      this.wanted = { ...this.wanted, ...(choices.get(target)?.() ?? { cut: undefined }) };
      onChange();
    });
  }

  /** The choices as far as they suit this frame. The controls are set to match. */
  lookAt(frame: Frame): Look {
    const { mesh } = frame;
    const names = namesOf(frame);
    const field = names.find((name) => name === this.wanted.field) ?? firstQuantityName(frame);
    const quantity = quantitiesOf(frame).find(({ name }) => name === field);
    const isSmooth = quantity !== undefined && quantity.degree > 0;
    const isAmount = quantity !== undefined && !quantity.tagNames;
    const vector = flowFieldOf(frame, field);
    const { edges = true, contours = false, ellipses = false, range, log = quantity?.logarithmic } = this.wanted;
    const { streamlines = vector !== undefined && vector === frame.fields[0] } = this.wanted;

    const set = (input: HTMLInputElement, checked: unknown, applies = true): void => {
      [input.checked, input.disabled] = [applies && Boolean(checked), !applies];
    };
    setChoices(this.field, names, field);
    set(this.edges, edges);
    set(this.contours, contours, isSmooth);
    set(this.streamlines, streamlines, mesh.spaceDimension === 2 && (isSmooth || vector !== undefined));
    set(this.ellipses, ellipses);
    set(this.log, log, isAmount);
    set(this.local, range === 'view', isAmount);
    return { field, edges, contours, streamlines, ellipses, log, range, cut: this.cutOf(frame) };
  }

  private cutOf({ mesh }: Frame): Look['cut'] {
    const k = this.axis.selectedIndex - 1;
    this.cut.hidden = mesh.spaceDimension === 2;
    this.cutting.hidden = k < 0;
    if (mesh.spaceDimension === 2 || k < 0) return undefined;
    const { min, max } = boundsOf(mesh);
    const { cut } = this.wanted;
    if (cut) this.place.valueAsNumber = (cut.at - min[k]) / (max[k] - min[k]) || 0;
    const at = cut?.at ?? min[k] + this.place.valueAsNumber * (max[k] - min[k]);
    this.placeText.textContent = shortNumber(at);
    return { axis: AXES[k], at, flip: this.flip.checked, wholeCells: this.wholeCells.checked };
  }
}
