// The collection that the views are narrowed to. It lasts as long as the browser's tab.

/** Empty for the whole crawl. */
export let selected = sessionStorage.collection ?? "";

/** Those that the caller may see. */
export let collectionNames = [];

export function select(name) {
  selected = sessionStorage.collection = name;
}

/** Takes the names as they are now, and drops a selection that is no longer among them. */
export function setCollectionNames(names) {
  collectionNames = names;
  if (!names.includes(selected)) select("");
}

export const spansCollections = () => !selected && collectionNames.length > 1;
