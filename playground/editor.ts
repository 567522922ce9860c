import { fromEvent, type Observable } from 'rxjs';
import { html, type Child } from '../src/view/page/dom.js';

/** A comment, or a key with its colon. Splitting by it leaves them at the odd places. */
const TOKEN = /((?<=^|\s)#.*|[\w$-]+:(?=\s|$))/;

const colored = (line: string): Child[] =>
  line.split(TOKEN).map((piece, i) => (i % 2 === 0 ? piece : html(piece.startsWith('#') ? 'i' : 'b', {}, piece)));

/** A text area with clear letters, over a copy of its text that has line numbers, colors and the mark of a mistake. */
export class Editor {
  private readonly input = html('textarea', { 'aria-label': 'Case file', spellcheck: 'false', autocapitalize: 'off' });
  private readonly copy = html('div', { class: 'copy', 'aria-hidden': 'true' });
  private readonly sheet = html('div', { class: 'sheet' }, this.copy, this.input);
  readonly element = html('div', { class: 'editor' }, this.sheet);
  readonly edits: Observable<unknown> = fromEvent(this.input, 'input');

  constructor() {
    this.edits.subscribe(() => this.redraw());
  }

  get text(): string {
    return this.input.value;
  }

  set text(text: string) {
    this.input.value = text;
    this.redraw();
  }

  /** Shows the start of a message under its line, counted from 1, until the next edit. */
  mark(line: number, message: string): void {
    const row = this.copy.children.item(Math.min(line, this.copy.childElementCount) - 1);
    if (!(row instanceof HTMLElement)) return;
    row.classList.add('wrong');
    row.dataset.mistake = message;
  }

  private redraw(): void {
    this.copy.replaceChildren(...this.text.split('\n').map((line) => html('div', {}, ...colored(line))));
  }
}
