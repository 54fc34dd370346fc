package dev.perennial.internal.archive.capture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.proto.SiteTreeNode;
import dev.perennial.internal.proto.SiteTreeNode.State;
import dev.perennial.internal.store.MemoryStore;
import java.util.List;
import org.junit.jupiter.api.Test;

class SiteTreeTest {
    @Test
    void foldsUnchangedSubtreesAlsoBelowAChangedPageAndSumsTheirSizes() {
        SiteTree tree = new SiteTree();
        SiteTree.Branch root = tree.add(null, page("root", State.STATE_UNCHANGED));
        tree.add(tree.add(root, page("quiet", State.STATE_UNCHANGED)), page("quiet child", State.STATE_UNCHANGED));
        tree.add(root, page("also quiet", State.STATE_UNCHANGED));
        SiteTree.Branch changed = tree.add(root, page("changed", State.STATE_CHANGED));
        tree.add(changed, page("below", State.STATE_UNCHANGED));
        tree.add(changed, page("gone", State.STATE_MISSING).setPages(0));

        assertThat(tree.fold())
                .extracting(node -> List.of(
                        node.getUrl(), node.getParent(), node.getPages(), node.getChanges(), node.getFirstChild()))
                .containsExactly(
                        List.of("root", 0, 6, 2, 1),
                        List.of("changed", 0, 2, 2, 3),
                        List.of("", 0, 3, 0, 0),
                        List.of("gone", 1, 0, 1, 0),
                        List.of("", 1, 1, 0, 0));
    }

    @Test
    void aVeryLongChainIsFoldedStoredAndReadInParts() {
        SiteTree tree = new SiteTree();
        SiteTree.Branch last = null;
        for (int i = 0; i < 20_000; i++) {
            last = tree.add(last, page("p" + i, i == 19_999 ? State.STATE_NEW : State.STATE_UNCHANGED));
        }
        List<SiteTreeNode> nodes = tree.fold();
        CaptureLog log = new CaptureLog(new MemoryStore());

        log.save(CaptureSummary.newBuilder().setId("1").setEndedMs(1).build(), List.of(), nodes);

        assertThat(log.tree("1", 0, 20_000)).hasSize(20_000).isEqualTo(nodes);
        assertThat(log.tree("1", 127, 130)).isEqualTo(nodes.subList(127, 257));
        assertThat(log.tree("1", 20_000, 10)).isEmpty();
    }

    private static SiteTreeNode.Builder page(String url, State state) {
        return SiteTreeNode.newBuilder().setUrl(url).setState(state).setPages(1);
    }
}
