/** `JSON.stringify` for reports and decoded values. A bigint, NaN and the infinities become strings. */
export function toJson(value: unknown, indent?: number): string {
  const lacksForm = (item: unknown): boolean =>
    typeof item === 'bigint' || (typeof item === 'number' && !Number.isFinite(item));
  return JSON.stringify(value, (_, item: unknown) => (lacksForm(item) ? String(item) : item), indent);
}
