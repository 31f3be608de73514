// What the core needs from its host.

import { Fault } from './schema';

/** Never returns: the host throws, and that unwinds the core. `detail` is a type row, where a fault has one. */
export declare function reportFault(fault: Fault, row: i32, detail: i32): void;
