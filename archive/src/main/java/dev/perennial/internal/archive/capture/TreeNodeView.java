package dev.perennial.internal.archive.capture;

import com.google.common.base.Strings;
import dev.perennial.internal.proto.SiteTreeNode;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A node of the folded site tree as JSON gives it. Its children have the ids from {@code firstChild} on. */
public record TreeNodeView(
        int id,
        @Nullable Integer parent,
        @Nullable String url,
        SiteTreeNode.State state,
        boolean incoherent,
        int pages,
        int changes,
        int children,
        @Nullable Integer firstChild) {

    /** Takes nodes in a row, and the id of the first. */
    public static List<TreeNodeView> of(List<SiteTreeNode> nodes, int firstId) {
        return IntStream.range(0, nodes.size())
                .mapToObj(i -> of(firstId + i, nodes.get(i)))
                .toList();
    }

    private static TreeNodeView of(int id, SiteTreeNode node) {
        return new TreeNodeView(
                id,
                id == 0 ? null : node.getParent(),
                Strings.emptyToNull(node.getUrl()),
                node.getState(),
                node.getIncoherent(),
                node.getPages(),
                node.getChanges(),
                node.getChildren(),
                node.getChildren() == 0 ? null : node.getFirstChild());
    }
}
