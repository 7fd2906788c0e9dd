/* Spends a plan's memory limit. Leaves come first, since their values save the most time for each
 * byte. */
#include "method/corners/tree.h"

#include "method/corners/budget.h"

double storing_leaf_bytes(const subtree *root)
{
    if (!root)
        return 0.0;
    if (root->kind == SUBTREE_LEAF)
        return matrix_bytes(root->area.r.at.count, root->area.omega.at.count);
    return storing_leaf_bytes(root->children[0]) + storing_leaf_bytes(root->children[1]);
}

static bool store_leaves(subtree *n, bool same_bits, double *bytes, int threads)
{
    if (!n)
        return true;
    if (n->kind != SUBTREE_LEAF)
        return store_leaves(n->children[0], same_bits, bytes, threads) &&
               store_leaves(n->children[1], same_bits, bytes, threads);
    const bool stored = same_bits ? stored_block_keep(&n->leaf, *bytes)
                                  : stored_block_create(&n->leaf, n->leaf.j, &n->area.omega.at,
                                                        &n->area.r.at, *bytes, threads);
    *bytes -= stored_block_bytes(&n->leaf);
    return stored;
}

static bool store_rows(subtree *n, double *bytes)
{
    if (!n)
        return true;
    corner *c = n->far;
    if (c && c->filter && (double)c->r.count <= MOST_STORED_ROWS &&
        folded_table_bytes(c) <= *bytes) {
        if (!folded_store(c))
            return false;
        *bytes -= folded_table_bytes(c);
    }
    return store_rows(n->children[0], bytes) && store_rows(n->children[1], bytes);
}

bool storing_fill(subtree *root, bool same_bits, double *bytes, int threads)
{
    return store_leaves(root, same_bits, bytes, threads) && store_rows(root, bytes);
}
