export type { Viewable } from './frame.js';
export type { PictureOptions } from './picture/options.js';
export { toPng } from './picture/png.js';
export { toSvg } from './picture/svg.js';
export { reporter, type Reporter, type ReporterOptions } from './reporter.js';
export { viewer, type Viewer, type ViewerOptions } from './viewer.js';
