// What makes two arguments of a template the same: each type and value gets a number.

import { spendHeap } from '../../base/heap';
import type { Failure } from '../c/reporter';

export interface Identity {
  id: number;
  /** Its spelling without any typedef, in two parts that go round a declarator. */
  left: string;
  right: string;
  /** Set if a part of it is not known, so that it may equal what has another number. */
  unknown: Failure | undefined;
  /** Whether a part of it is a parameter of a partial specialisation. */
  hasPlaceholder: boolean;
}

export class Identities {
  readonly known = new Map<object, Identity>();
  private readonly ids = new Map<string | object, number>();

  idOf(key: string | object): number {
    const id = this.ids.get(key) ?? this.ids.size;
    if (id === this.ids.size) spendHeap(512);
    this.ids.set(key, id);
    return id;
  }
}
