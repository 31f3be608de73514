// Tells when a batch is slower than its files' sizes promised, as it is when small headers include large ones.

/** Before this, the pace is mostly that of code which V8 has yet to optimise. */
const FIRST_LOOK_SECONDS = 1.5;
const LOOK_SECONDS = 0.5;
/** A worker has V8 optimise the C front end all over again, which only so much work repays. */
const WORKER_SECONDS = 3;

export class Pace {
  private lastSeconds = 0;
  private lastFinished = 0;

  constructor(private readonly files: number) {}

  /** How many more workers the rest of the batch would repay, at the pace since the last look. */
  workersWanted(seconds: number, finished: number): number {
    const span = seconds - this.lastSeconds;
    if (span < LOOK_SECONDS) return 0;
    const secondsLeft = (span * (this.files - finished)) / Math.max(1, finished - this.lastFinished);
    this.lastSeconds = seconds;
    this.lastFinished = finished;
    return seconds < FIRST_LOOK_SECONDS ? 0 : Math.floor(secondsLeft / WORKER_SECONDS);
  }
}
