package dev.perennial.internal.archive.capture;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.proto.SiteTreeNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A site's pages, each below the one that leads to it. Folding keeps the changed pages and their ancestors, and makes one
 * node of each parent's wholly unchanged subtrees. Nothing here recurses, since a chain of pages may be very long.
 */
public final class SiteTree {
    /** A place in the tree. */
    public static final class Branch {
        private final SiteTreeNode.Builder node;
        private final @Nullable Branch parent;
        private final List<Branch> children = new ArrayList<>(0);

        private Branch(SiteTreeNode.Builder node, @Nullable Branch parent) {
            this.node = node;
            this.parent = parent;
        }

        public String url() {
            return node.getUrl();
        }
    }

    private final List<Branch> branches = new ArrayList<>();

    /**
     * The first has no parent, and is the root.
     *
     * @param page with its URL, state and coherence, and 1 page if it counts as one
     */
    public Branch add(@Nullable Branch parent, SiteTreeNode.Builder page) {
        Branch branch =
                new Branch(page.setChanges(page.getState() == SiteTreeNode.State.STATE_UNCHANGED ? 0 : 1), parent);
        branches.add(branch);
        if (parent != null) {
            parent.children.add(branch);
        }
        return branch;
    }

    /** Ends the building. Among siblings, those with the most changes come first. */
    public List<SiteTreeNode> fold() {
        for (int i = branches.size() - 1; i > 0; i--) {
            SiteTreeNode.Builder node = branches.get(i).node;
            SiteTreeNode.Builder above = requireNonNull(branches.get(i).parent).node;
            above.setPages(above.getPages() + node.getPages()).setChanges(above.getChanges() + node.getChanges());
        }
        List<Branch> kept = new ArrayList<>(branches.subList(0, 1));
        for (int id = 0; id < kept.size(); id++) {
            List<Branch> children = foldedChildren(kept.get(id));
            kept.get(id)
                    .node
                    .setFirstChild(children.isEmpty() ? 0 : kept.size())
                    .setChildren(children.size());
            for (Branch child : children) {
                child.node.setParent(id);
                kept.add(child);
            }
        }
        return kept.stream().map(branch -> branch.node.build()).toList();
    }

    private static List<Branch> foldedChildren(Branch parent) {
        List<Branch> children = parent.children.stream()
                .filter(child -> child.node.getChanges() > 0)
                .sorted(Comparator.comparingInt((Branch child) -> -child.node.getChanges())
                        .thenComparing(Branch::url))
                .collect(Collectors.toCollection(ArrayList::new));
        int unchanged = parent.children.stream()
                .filter(child -> child.node.getChanges() == 0)
                .mapToInt(child -> child.node.getPages())
                .sum();
        if (unchanged > 0) {
            children.add(new Branch(SiteTreeNode.newBuilder().setPages(unchanged), parent));
        }
        return children;
    }
}
