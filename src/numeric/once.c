/* Threads that ask at once each make the part, and all but one throw theirs away. A lock would
 * spare that work, but could stay locked in the child of a fork. */
#include "numeric/once.h"

#include "numeric/call.h"
#include "numeric/memory.h"

hankel_status once_fill(once_slot *slot, once_recipe recipe)
{
    if (*slot)
        return HANKEL_OK;
    void *made = NULL;
    stage making;
    stage_open(&making, recipe.share);
    const bool outlived = memory_will_outlive_call(true);
    hankel_status status = recipe.make(recipe.context, &made);
    memory_will_outlive_call(outlived);
    stage_close(&making);
    if (call_cancelled()) /* the part may be unfinished */
        status = HANKEL_CANCELLED;
    void *none = NULL;
    if (made && (status != HANKEL_OK || !atomic_compare_exchange_strong(slot, &none, made)))
        recipe.destroy(made);
    return status;
}
