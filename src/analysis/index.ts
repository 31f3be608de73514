// The analyses, as the library loads them.

export { check } from './check/check';
export { diffTargets } from './diff/targets';
export { diffVersions } from './diff/versions';
export { showHtml } from './show/html/page';
export { show } from './show/show';
