// Keeps users' text from acting as markup, in content and in quoted attributes.

import { escapeControls } from '../../../base/diagnostics/escape';
import { spendHeap } from '../../../base/heap';

export function escapeHtml(text: string): string {
  spendHeap(512 + text.length * 8);
  return text.replace(/[^\n\t]+/g, escapeControls).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
