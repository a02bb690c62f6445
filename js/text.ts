// How wide text is, without laying it out in the page.

const SAMPLE = 100; // pixels of font size; widths scale with it
const MOST_REMEMBERED = 2000;

const widths = new Map<string, number>();
let pen: CanvasRenderingContext2D | null | undefined;

export const FONT = 'system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif';

export function textWidth(text: string, size: number): number {
  // Figures are all as wide as each other, and so a changing number moves nothing.
  const shape = text.replace(/\d/g, "0");
  let width = widths.get(shape);
  if (width === undefined) {
    if (!pen) {
      pen = document.createElement("canvas").getContext("2d");
      if (pen) pen.font = `${SAMPLE}px ${FONT}`;
    }
    width = pen?.measureText(shape).width ?? 0.6 * SAMPLE * shape.length;
    if (widths.size > MOST_REMEMBERED) widths.clear();
    widths.set(shape, width);
  }
  return (width * size) / SAMPLE;
}
