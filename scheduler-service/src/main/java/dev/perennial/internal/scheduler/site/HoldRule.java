package dev.perennial.internal.scheduler.site;

/**
 * Which holds a scheduler honours.
 *
 * @param capture the capture that this process was started for, in which case it fetches nothing else; or 0
 * @param singleProcess whether no other process can be running a capture
 */
public record HoldRule(long capture, boolean singleProcess) {
    public boolean admits(long id) {
        return !singleProcess || id == capture;
    }

    public boolean captureOnly() {
        return capture != 0;
    }

    /** Frees a site at once from a capture that died with an earlier process. */
    public void clearStaleHold(LoadedSite site) {
        if (site.state().hasHold()
                && !admits(site.state().getHold().getRequest().getId())) {
            site.state().clearHold();
        }
    }
}
