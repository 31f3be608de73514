// The state as a URL's fragment: `#1.`, then its JSON, deflated and in base64url. Links are kept for good, so another
// format needs another number.

import { checkedState, MAX_CHARACTERS, type State } from './state';

const PREFIX = '#1.';
/** Chromium opens no URL above 2 MiB, and Firefox none above 1 MiB. */
const MAX_FRAGMENT_LENGTH = 1_000_000;
/** A short link can inflate to gigabytes. */
const MAX_JSON_LENGTH = 2 * MAX_CHARACTERS;

/** Undefined if it would be too long. */
export async function fragmentOf(state: State): Promise<string | undefined> {
  const json = JSON.stringify(state);
  if (json.length > MAX_JSON_LENGTH) return undefined;
  const deflated = new Blob([json]).stream().pipeThrough(new CompressionStream('deflate-raw'));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  if (bytes.length * 4 > MAX_FRAGMENT_LENGTH * 3) return undefined;
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Undefined if it is cut short, or is not ours. */
export async function stateIn(fragment: string): Promise<State | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'));
    const reader = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))])
      .stream()
      .pipeThrough(new DecompressionStream('deflate-raw'))
      .pipeThrough(new TextDecoderStream())
      .getReader();
    let json = '';
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      json += chunk.value;
      if (json.length > MAX_JSON_LENGTH) return reader.cancel().then(() => undefined);
    }
    return checkedState(JSON.parse(json));
  } catch {
    return undefined;
  }
}
