/** Adds an item to the list that a map has for the key, and starts that list if there is none. */
export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: NoInfer<Item>): void {
  if (lists.get(key)?.push(item) === undefined) lists.set(key, [item]);
}
