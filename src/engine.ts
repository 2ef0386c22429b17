// The part of the package that does the work. The build makes it a file of its own, which is loaded at the first call.
export { verify } from './report/verify';
/** @internal */
export { reportFindings } from './rules/report-findings';
