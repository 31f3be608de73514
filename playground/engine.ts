// The page's end of the worker. One question is out at a time, and only the latest waits behind it.

import type { TargetInfo } from 'layout-wasm';
import type { Answer, Card, Message, Question } from './protocol';

/** From here on the work is called slow, and a newer question is worth a new worker. */
const SLOW_MILLISECONDS = 400;
const MAX_SECONDS = 15;

export interface EngineListener {
  onReady(targets: TargetInfo[], mapStyle: string): void;
  onPreview(cards: Card[]): void;
  /** An answer that is not to the latest question has places that no longer hold. */
  onAnswer(answer: Answer, question: Question, isLatest: boolean): void;
  onSlow(): void;
  onStop(reason: string): void;
}

export class Engine {
  private readonly url: string;
  private worker: Worker | undefined;
  private asked: Question | undefined;
  private waiting: Question | undefined;
  private isReady = false;
  private isSlow = false;
  private timers: number[] = [];

  constructor(
    script: string,
    private readonly listener: EngineListener,
  ) {
    this.url = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  }

  get isIdle(): boolean {
    return this.asked === undefined && this.waiting === undefined;
  }

  ask(question: Question): void {
    this.waiting = question;
    if (this.isSlow) this.endWorker();
    this.worker ??= this.newWorker();
    this.sendWaiting();
  }

  stop(reason: string): void {
    this.endWorker();
    this.waiting = undefined;
    this.listener.onStop(reason);
  }

  private newWorker(): Worker {
    const worker = new Worker(this.url);
    worker.onmessage = ({ data }: MessageEvent<Message>) => this.receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.stop(`The work failed: ${event.message ?? 'this browser would not start a worker'}`);
    };
    return worker;
  }

  private endWorker(): void {
    if (this.worker !== undefined) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.isReady = false;
    this.endQuestion();
  }

  private endQuestion(): void {
    for (const timer of this.timers.splice(0)) clearTimeout(timer);
    this.asked = undefined;
    this.isSlow = false;
  }

  private sendWaiting(): void {
    if (!this.isReady || this.asked !== undefined || this.waiting === undefined) return;
    [this.asked, this.waiting] = [this.waiting, undefined];
    this.worker?.postMessage(this.asked);
    this.timers = [
      window.setTimeout(() => this.becomeSlow(), SLOW_MILLISECONDS),
      window.setTimeout(() => this.stop(`Stopped after ${MAX_SECONDS} seconds.`), MAX_SECONDS * 1000),
    ];
  }

  private becomeSlow(): void {
    this.isSlow = true;
    // The page already shows the answer to which this only adds pictures.
    if (this.asked?.inView !== undefined) this.listener.onSlow();
    if (this.waiting !== undefined) this.ask(this.waiting);
  }

  private receive(message: Message): void {
    if (message.kind === 'preview') {
      this.listener.onPreview(message.cards);
      return;
    }
    const { asked, waiting } = this;
    this.isReady = true;
    this.endQuestion();
    this.sendWaiting();
    if (message.kind === 'ready') this.listener.onReady(message.targets, message.mapStyle);
    else if (asked !== undefined) this.listener.onAnswer(message.answer, asked, waiting === undefined);
  }
}
