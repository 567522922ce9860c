/** Places are in CSS pixels from the element's center. */
interface Gestures {
  /** `aside`: with Shift, another button than the first, or two fingers. */
  drag(right: number, down: number, aside: boolean): void;
  zoom(factor: number, x: number, y: number): void;
  point(at?: readonly [number, number]): void;
  home(): void;
}

const KEY_STEP = 40;

/** Turns mouse, touch and keys on an element into gestures. */
export function listen(element: HTMLElement, gestures: Gestures): void {
  const pressed = new Map<number, readonly [number, number]>();
  const placeOf = ({ clientX, clientY }: MouseEvent): [number, number] => {
    const { left, top, width, height } = element.getBoundingClientRect();
    return [clientX - left - width / 2, clientY - top - height / 2];
  };
  element.addEventListener('pointerdown', (event) => {
    element.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, placeOf(event));
  });
  for (const type of ['pointerup', 'pointercancel'] as const)
    element.addEventListener(type, ({ pointerId }) => pressed.delete(pointerId));
  element.addEventListener('pointermove', (event) => {
    const [from, [x, y]] = [pressed.get(event.pointerId), placeOf(event)];
    if (!from) return gestures.point([x, y]);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    pressed.set(event.pointerId, [x, y]);
    if (!other) return gestures.drag(x - from[0], y - from[1], event.shiftKey || event.buttons !== 1);
    const spread = Math.hypot(x - other[0], y - other[1]) / Math.hypot(from[0] - other[0], from[1] - other[1]);
    gestures.drag((x - from[0]) / 2, (y - from[1]) / 2, true);
    if (spread > 0 && spread < Infinity) gestures.zoom(spread, (x + other[0]) / 2, (y + other[1]) / 2);
  });
  element.addEventListener('pointerleave', () => gestures.point());
  element.addEventListener('contextmenu', (event) => event.preventDefault());
  element.addEventListener('dblclick', (event) => gestures.zoom(event.shiftKey ? 1 / 3 : 3, ...placeOf(event)));
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    // Browsers send a trackpad's pinch as small turns of the wheel with Ctrl held.
    const pixels = event.deltaY * (event.deltaMode !== 0 ? 30 : event.ctrlKey ? 4 : 1);
    gestures.zoom(Math.exp(-Math.max(-600, Math.min(600, pixels)) / 400), ...placeOf(event));
  };
  element.addEventListener('wheel', onWheel, { passive: false });
  element.addEventListener('keydown', (event) => {
    const drag = (right: number, down: number) => () => gestures.drag(right, down, event.shiftKey);
    const actions: Partial<Record<string, () => void>> = {
      ArrowLeft: drag(KEY_STEP, 0),
      ArrowRight: drag(-KEY_STEP, 0),
      ArrowUp: drag(0, KEY_STEP),
      ArrowDown: drag(0, -KEY_STEP),
      '+': () => gestures.zoom(2, 0, 0),
      '=': () => gestures.zoom(2, 0, 0),
      '-': () => gestures.zoom(0.5, 0, 0),
      '0': () => gestures.home(),
    };
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  });
}
