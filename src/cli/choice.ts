// The targets and the compiler's flags that an input gets.

import type { TargetOptions } from '../base/options';
import type { TargetSelection } from '../targets/select';

export interface Choice extends TargetSelection {
  target: readonly string[];
}

/** For a command that takes one target. */
export function onlyTarget({ target: [target], allTargets: _, ...options }: Choice): TargetOptions {
  return { target, ...options };
}
