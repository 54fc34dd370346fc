package dev.perennial.internal.scheduler.site;

/**
 * Which holds a scheduler honours.
 *
 * @param capture the one that this process was started for, in which case it fetches nothing else; or 0
 * @param alone whether no other process can be running a capture
 */
public record HoldRule(long capture, boolean alone) {
    public boolean admits(long id) {
        return !alone || id == capture;
    }

    public boolean heldOnly() {
        return capture != 0;
    }

    /** Frees a site at once from a capture that died with an earlier process. */
    public void adopt(LoadedSite site) {
        if (site.state().hasHold()
                && !admits(site.state().getHold().getRequest().getId())) {
            site.state().clearHold();
        }
    }
}
