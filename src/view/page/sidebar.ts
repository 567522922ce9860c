import { convergenceChart, isOfPolar, outputChart, type History } from '../charts/history.js';
import { skinCharts } from '../charts/skin.js';
import type { Frame } from '../frame.js';
import { shortNumber } from '../picture/ticks.js';
import type { Figures } from '../run/figures.js';
import { grouped, html, present, setChoices } from './dom.js';

/** The outputs that are worth a chart at first, by preference. */
const CHARTED = ['lift', 'energy'];

function tableOf(figures: Figures): HTMLElement {
  const { vertices, cells, unknowns, estimate, estimateOf, errors = {}, outputs = {}, seconds } = figures;
  const rows: [string, string | undefined][] = [
    ['vertices', grouped(vertices)],
    ['cells', grouped(cells)],
    ['unknowns', unknowns === undefined ? undefined : grouped(unknowns)],
    ['seconds', seconds?.toFixed(2)],
    [`estimated ${estimateOf} error`, estimate === undefined ? undefined : shortNumber(estimate, 3)],
    ...Object.entries(errors).map(([norm, value]): [string, string] => [`true ${norm} error`, shortNumber(value, 3)]),
    ...Object.entries(outputs).map(([name, value]): [string, string] => [name, shortNumber(value, 6)]),
  ];
  const cell = ([name, value]: (typeof rows)[number]): HTMLElement | false =>
    value !== undefined && html('div', {}, html('dt', {}, name), html('dd', {}, value));
  return html('dl', {}, ...rows.map(cell));
}

/** The figures and charts beside the picture. */
export class Sidebar {
  private readonly figures = html('div');
  private readonly charts = html('div', { class: 'rxfem-charts' });
  readonly histograms = html('div', { class: 'rxfem-charts' });
  private readonly source = html('div');
  private readonly output = html('select', { 'aria-label': 'Output' });
  readonly element = html('aside', {}, this.figures, this.charts, this.histograms, this.source);
  private chosen?: string;

  constructor(onChange: () => void) {
    this.output.addEventListener('change', () => {
      this.chosen = this.output.value;
      onChange();
    });
  }

  setSource(text?: string): void {
    const shown = text !== undefined && html('details', {}, html('summary', {}, 'Case file'), html('pre', {}, text));
    this.source.replaceChildren(...present([shown]));
  }

  show(history: History, frame?: Frame): void {
    const { all, current } = history;
    const earlier = all
      .slice(0, all.indexOf(current))
      .flatMap(({ notes = [], solutionNotes = [] }) => notes.filter((note) => !solutionNotes.includes(note)));
    const notes = new Set([...earlier, ...(current.notes ?? [])]);
    this.figures.replaceChildren(
      tableOf(current),
      ...[...notes].slice(-8).map((note) => html('p', { class: 'rxfem-note' }, note)),
    );
    const outputs = Object.keys(current.outputs ?? {});
    const varies = (output: string): boolean =>
      all.some((other) => other.outputs?.[output] !== all[0].outputs?.[output]);
    const name = [this.chosen, ...CHARTED].find((wanted) => outputs.includes(wanted ?? '')) ?? outputs.find(varies);
    if (name !== undefined) setChoices(this.output, outputs, name);
    const output = name !== undefined && all.length > 1 && outputChart(history, name, this.output);
    const others = [...skinCharts(frame?.skins ?? []), convergenceChart(history)];
    this.charts.replaceChildren(...present(isOfPolar(history) ? [output, ...others] : [...others, output]));
  }
}
