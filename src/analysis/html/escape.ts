// Keeps users' text from acting as markup, in content and in quoted attributes.

import { escapeControls } from '../../diagnostics/escape';

export function escapeHtml(text: string): string {
  return text.replace(/[^\n\t]+/g, escapeControls).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
