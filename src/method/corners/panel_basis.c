/* A panel's Chebyshev nodes and matrices. */
#include "method/corners/panel_basis.h"

#include "numeric/chebyshev.h"

#include <string.h>

_Static_assert((int)MOST_NODES <= (int)CHEBYSHEV_MOST_NODES, "a panel's nodes must fit a rule");

void panel_basis_init(panel_basis *basis, size_t count)
{
    chebyshev_rule rule;
    chebyshev_rule_init(&rule, count);
    /* The kernel reads each column to its full length. */
    memset(basis->to_series, 0, count * MOST_NODES * sizeof(double));
    memset(basis->to_nodes, 0, count * MOST_NODES * sizeof(double));
    chebyshev_fit_matrix(&rule, basis->to_series, MOST_NODES);
    for (size_t i = 0; i < count; i++) {
        const dd node = chebyshev_node(&rule, i);
        basis->heads[i] = dd_head(node.hi);
        basis->tails[i] = (node.hi - basis->heads[i]) + node.lo;
        for (size_t j = 0; j < count; j++)
            basis->to_nodes[i * MOST_NODES + j] = basis->to_series[j * MOST_NODES + i];
    }
}
