export { openCase, type Case, type CaseRunOptions, type OpenCaseOptions } from '../io/case/case.js';
export type { CaseFiles } from '../io/case/model.js';
