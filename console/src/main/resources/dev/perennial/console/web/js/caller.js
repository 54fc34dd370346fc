// Who is signed in. This only decides what is shown; the server enforces the roles.
import { get } from "./api.js";

const ROLES = ["reader", "editor", "admin"];

export let caller;

export async function loadCaller(signal) {
  caller = await get("me", {}, signal);
}

/** Whether the caller has this role, or a higher one, for the whole crawl. */
export const may = (role) => !caller.collection && mayInCollection(role);

/** Whether the caller has it for the collections that it can see. */
export const mayInCollection = (role) => ROLES.indexOf(caller.role) >= ROLES.indexOf(role);
