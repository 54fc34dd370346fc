import { collectionPath, get, send } from "../api.js";
import { fill, h, notice } from "../dom.js";
import { count, counted } from "../format.js";
import { changedParts, merge } from "../spec-merge.js";

const NAMED = 6;

export const listed = (parts) => parts.slice(0, NAMED).join(", ") + (parts.length > NAMED ? ` and ${count(parts.length - NAMED)} more` : "");

/**
 * Saves an edit of a collection in two steps: it says what the edit would touch, and then stores it.
 * After a conflict, rebase(latest, merged) must make latest the base of the edit, and show merged.
 */
export function editSaver({ rebase, saved }) {
  const element = h("div.stack", { role: "status" });
  let newest = 0;

  /** What is on offer no longer holds once the input has changed. */
  function reset() {
    newest++;
    fill(element);
  }

  function show(...children) {
    fill(element, children);
    element.scrollIntoView({ block: "nearest" });
  }

  async function attempt(base, spec, dryRun) {
    const request = ++newest;
    show(h("p.soft", dryRun ? "Counting the pages…" : "Saving…"));
    try {
      const edited = await send("PUT", collectionPath(base.name), { ...spec, version: base.version }, { dry_run: dryRun });
      if (!dryRun) return saved(edited);
      if (request !== newest) return undefined;
      if (!edited.changed) return show(notice("note", "The collection is already like this."));
      const removed = edited.version === 0 && base.version > 0;
      const summary = removed ? notice("warn", `Someone has removed ${base.name} meanwhile. Saving makes it anew.`) : impactNotice(edited.impact);
      return show(summary, h("div.row", h("button.primary", { type: "button", onclick: () => attempt(base, spec, false) }, "Save")));
    } catch (error) {
      const latest = error.status === 409 && (await get(collectionPath(base.name)).catch(() => undefined));
      if (dryRun && request !== newest) return undefined;
      return show(latest ? conflict(base, spec, latest) : notice("bad", error.message));
    }
  }

  function conflict(base, spec, latest) {
    const { spec: merged, clashes } = merge(base, spec, latest);
    const theirs = listed(changedParts(base, latest));
    const combine = () => {
      rebase(latest, merged);
      show(notice("note", `Your edit now builds on version ${latest.version}. Check it, and review it again.`));
    };
    return [
      notice("warn", `Not saved: someone else has changed ${base.name} since you opened it${theirs && ` (${theirs})`}. Your input is still here.`),
      clashes.length > 0 && notice("bad", `You both changed ${listed(clashes)}. Combining keeps yours.`),
      h("div.row", h("button", { type: "button", onclick: combine }, "Combine both edits")),
    ];
  }

  return { element, reset, fail: (error) => show(notice("bad", error.message)), review: (base, spec) => attempt(base, spec, true) };
}

function impactNotice({ pages, touched, retired, reread, resettled }) {
  return notice(
    retired ? "warn" : "note",
    `This would touch ${count(touched)} of ${counted(pages, "page")}.`,
    retired > 0 && ` ${count(retired)} would leave the collection, with the archive kept.`,
    reread > 0 && ` The links of ${count(reread)} would be read again from the archive.`,
    resettled > 0 && ` ${count(resettled)} would get the new settings.`,
  );
}
