import type { Layout } from './layout';

/** Text is hard to read below this scale, so a larger picture starts out scrolling. */
const MIN_READABLE = 0.75;
const MAX_FITTED = 1.25;
const [MIN_SCALE, MAX_SCALE] = [0.05, 3];

/** Zooms the picture, and scrolls it by dragging. */
export class Viewport {
  private scale = 1;
  private size = { width: 1, height: 1 };

  constructor(private readonly canvas: HTMLElement) {
    canvas.addEventListener('pointermove', ({ buttons, pointerType, movementX, movementY }) => {
      if (buttons === 1 && pointerType === 'mouse') canvas.scrollBy(-movementX, -movementY);
    });
    const zoomByWheel = (event: WheelEvent): void => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1);
    };
    canvas.addEventListener('wheel', zoomByWheel, { passive: false });
  }

  show(picture: SVGElement, size: Pick<Layout, 'width' | 'height'>): void {
    const { scrollLeft, scrollTop } = this.canvas;
    this.size = size;
    this.canvas.replaceChildren(picture);
    this.setScale(this.scale);
    this.canvas.scrollTo(scrollLeft, scrollTop);
  }

  fit(): void {
    const { clientWidth, clientHeight } = this.canvas;
    this.setScale(Math.min(clientWidth / this.size.width, clientHeight / this.size.height, MAX_FITTED));
  }

  fitReadably(): void {
    this.fit();
    this.setScale(Math.max(this.scale, MIN_READABLE));
  }

  /** Keeps the middle of the view where it is. */
  zoom(factor: number): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.canvas;
    const before = this.scale;
    this.setScale(before * factor);
    const grown = (scrolled: number, extent: number): number =>
      ((scrolled + extent / 2) * this.scale) / before - extent / 2;
    this.canvas.scrollTo(grown(scrollLeft, clientWidth), grown(scrollTop, clientHeight));
  }

  /** Redraws, and scrolls so that an element stays under the pointer although the layout moved it. */
  keeping(id: string, redraw: () => void): void {
    const before = document.getElementById(id)?.getBoundingClientRect();
    redraw();
    const element = document.getElementById(id);
    const after = element?.getBoundingClientRect();
    if (before && after) this.canvas.scrollBy(after.left - before.left, after.top - before.top);
    element?.focus({ preventScroll: true });
  }

  centre(selector: string): void {
    this.canvas.querySelector(selector)?.scrollIntoView({ block: 'center', inline: 'center' });
  }

  private setScale(scale: number): void {
    this.scale = Math.min(Math.max(scale, MIN_SCALE), MAX_SCALE);
    const picture = this.canvas.firstElementChild;
    picture?.setAttribute('width', String(Math.floor(this.size.width * this.scale)));
    picture?.setAttribute('height', String(Math.floor(this.size.height * this.scale)));
  }
}
