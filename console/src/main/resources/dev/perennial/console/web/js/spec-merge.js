// Combines two edits of one collection, part by part: each setting, label and seed.

/** Maps each part's path, as JSON, to its value, as JSON. */
function partsOf({ paused, labels, seeds, settings, sites }) {
  const parts = [
    [["paused"], paused],
    ...Object.entries(labels).map(([name, value]) => [["label", name], value]),
    ...seeds.map(({ url, weight, interval }) => [["seed", url], { url, weight, interval }]),
    ...Object.entries(settings).map(([name, values]) => [["setting", name], values]),
    ...Object.entries(sites).flatMap(([host, own]) => Object.entries(own).map(([name, values]) => [["site", host, name], values])),
  ];
  return new Map(parts.map((part) => part.map((half) => JSON.stringify(half))));
}

const differences = (a, b) => [...new Set([...a.keys(), ...b.keys()])].filter((path) => a.get(path) !== b.get(path));
const inWords = (path) => JSON.parse(path).join(" ");

/** The parts in which two versions differ, in words. */
export const changedParts = (before, after) => differences(partsOf(before), partsOf(after)).map(inWords);

/** Makes the changes from base to mine again on theirs. Where both changed a part, mine wins, and it is a clash. */
export function merge(base, mine, theirs) {
  const [old, own, parts] = [base, mine, theirs].map(partsOf);
  const edited = differences(old, own);
  const clashes = edited.filter((path) => parts.get(path) !== old.get(path) && parts.get(path) !== own.get(path));
  for (const path of edited) own.has(path) ? parts.set(path, own.get(path)) : parts.delete(path);

  const spec = { name: theirs.name, version: theirs.version, labels: {}, seeds: [], settings: {}, sites: Object.create(null) };
  for (const part of parts) {
    const [[kind, key, name], value] = part.map((half) => JSON.parse(half));
    if (kind === "paused") spec.paused = value;
    if (kind === "label") spec.labels[key] = value;
    if (kind === "seed") spec.seeds.push(value);
    if (kind === "setting") spec.settings[key] = value;
    if (kind === "site") (spec.sites[key] ??= {})[name] = value;
  }
  return { spec, clashes: clashes.map(inWords) };
}
