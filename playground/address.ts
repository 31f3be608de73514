// Keeps the state in the address bar, so that a reload, Back and a copied link all bring it back.

import { fragmentOf } from './link';
import type { State } from './state';

/** Safari refuses more than a hundred changes to the history in ten seconds. */
const QUIET_MILLISECONDS = 300;

export class Address {
  /** Whether the address holds the latest state that was written. */
  holdsState = true;
  private timer: number | undefined;
  /** Writes are asynchronous, and must land in order. */
  private lastWrite: Promise<void> = Promise.resolve();

  writeSoon(state: State): void {
    this.forgetPending();
    this.timer = window.setTimeout(() => this.write(state), QUIET_MILLISECONDS);
  }

  forgetPending(): void {
    clearTimeout(this.timer);
  }

  /** Leaves the old state behind as an entry of the history. */
  replaceWork(old: State, next: State): void {
    void this.write(old);
    void this.write(next, 'pushState');
  }

  write(state: State, how: 'replaceState' | 'pushState' = 'replaceState'): Promise<void> {
    this.forgetPending();
    this.lastWrite = this.lastWrite
      .then(async () => {
        const fragment = await fragmentOf(state);
        // An older fragment would be a link to something else.
        history[how](null, '', fragment ?? location.href.split('#')[0]);
        this.holdsState = fragment !== undefined;
      })
      .catch(() => {
        this.holdsState = false;
      });
    return this.lastWrite;
  }
}
