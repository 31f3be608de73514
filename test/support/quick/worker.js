// Runs each test file that run.js sends, and answers with its output and its results.

import { run } from 'uvu/run';
import { results } from '../suite';

async function runFile(file) {
  let output = '';
  process.stdout.write = (text) => {
    output += text;
    return true;
  };
  // uvu would otherwise go through the earlier files again.
  globalThis.UVU_QUEUE.length = 0;
  // A test that waits for something that cannot come then ends the process, and does not hang the run.
  process.channel.unref();
  try {
    await run([{ name: null, file }]);
  } catch (error) {
    output += `${error?.stack ?? error}\n`;
    results.push({ name: file, outcome: 'failed' });
  }
  process.channel.ref();
  process.send({ output, results: results.splice(0) });
}

process.on('message', runFile);
