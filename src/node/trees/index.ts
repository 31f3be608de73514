// Where each of two versions finds its files.

export { treesOf } from './folder-tree';
export { revisionOf } from './revision-tree';
