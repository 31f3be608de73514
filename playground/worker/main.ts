// The worker. It alone holds the library, so the page stays awake whatever the input is.

import { byteMaps, describeTargets } from 'layout-wasm';
import type { Message, Question } from '../protocol';
import { answer } from './answer';

function send(message: Message): void {
  postMessage(message);
}

addEventListener('message', ({ data }: MessageEvent<Question>) =>
  send({ kind: 'answer', answer: answer(data, (cards) => send({ kind: 'preview', cards })) }),
);
send({ kind: 'ready', targets: describeTargets(), mapStyle: byteMaps([]).style });
