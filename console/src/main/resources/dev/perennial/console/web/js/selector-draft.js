export const KINDS = ["watch", "ignore"];

/** Selectors added to and dropped from a collection, kept apart from it so that they fit any version and either target. */
export function selectorDraft(host) {
  const edits = { watch: new Map(), ignore: new Map() };

  /** Those that hold for the host. */
  const inForce = (spec, kind) => spec.sites[host]?.[kind] ?? spec.settings[kind] ?? [];

  const edited = (selectors, kind) => [...new Set([...selectors, ...edits[kind].keys()])].filter((selector) => edits[kind].get(selector) !== false);

  /** The spec with the edits, and the kinds for which they would not hold on the host. */
  function applyTo(base, siteOnly) {
    const spec = structuredClone(base);
    const kinds = KINDS.filter((kind) => edits[kind].size);
    for (const kind of kinds) {
      const own = spec.sites[host] ?? {};
      if (!siteOnly) setOrUnset(spec.settings, kind, edited(base.settings[kind] ?? [], kind));
      // A site's own list replaces the collection's, so it needs the edit too.
      if (siteOnly || own[kind]) setOrUnset((spec.sites[host] = own), kind, edited(inForce(base, kind), kind));
    }
    const inherited = kinds.filter((kind) => inForce(spec, kind).length > edited(inForce(base, kind), kind).length);
    return { spec, inherited };
  }

  return { inForce, applyTo, add: (kind, selector) => edits[kind].set(selector, true), drop: (kind, selector) => edits[kind].set(selector, false) };
}

function setOrUnset(settings, name, values) {
  if (values.length) settings[name] = values;
  else delete settings[name];
}
