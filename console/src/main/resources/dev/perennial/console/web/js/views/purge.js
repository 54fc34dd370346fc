import { get, send } from "../api.js";
import { act, h, toast } from "../dom.js";

/** Asks first, and then follows the purge to its end. */
export function purgeButton(what, path, body) {
  const purge = act(async () => {
    if (!confirm(`Purge ${what}? Every archived version and change is deleted, and it is no longer crawled. This cannot be undone.`)) return;
    const receipt = await send("POST", path, body);
    toast(receipt.message);
    for (;;) {
      await new Promise((resume) => setTimeout(resume, 1000));
      const { state, problem } = await get(`purges/${receipt.purge}`);
      if (problem) return `The purge is not finished, and will be tried again: ${problem}`;
      if (state === "finished") {
        // What is on screen still shows the purged content.
        dispatchEvent(new HashChangeEvent("hashchange"));
        return `Purged ${what}.`;
      }
    }
  });
  return h("button.danger", { onclick: purge }, "Purge");
}
