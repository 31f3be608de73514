// The analyses, as the library loads them.

export { check } from './check';
export { diffTargets } from './diff-targets';
export { diffVersions } from './diff-versions';
export { showHtml } from './html/page';
export { show } from './show';
