/** Strings become text nodes, never markup. */
export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | undefined>>;

export const present = (children: readonly Child[]): (Node | string)[] =>
  children.filter((child) => child !== false && child !== undefined);

function filled<E extends Element>(element: E, attributes: Attributes, children: readonly Child[]): E {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) element.setAttribute(name, `${value}`);
  element.append(...present(children));
  return element;
}

export const html = <K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] => filled(document.createElement(tag), attributes, children);

export const svg = <K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[K] => filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export function button(text: string, label: string, onClick: () => void): HTMLButtonElement {
  const element = html('button', { type: 'button', title: label, 'aria-label': label }, text);
  element.addEventListener('click', onClick);
  return element;
}

/** Replaces a menu's choices only if they differ, so that an open menu stays open while a run goes on. */
export function setChoices(menu: HTMLSelectElement, choices: readonly string[], chosen: string): void {
  if (choices.length !== menu.length || choices.some((choice, i) => choice !== menu.options[i].value))
    menu.replaceChildren(...choices.map((choice) => html('option', { value: choice }, choice)));
  if (menu.value !== chosen) menu.value = chosen;
}

export function download(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const grouped = (count: number): string => count.toLocaleString('en-US');
