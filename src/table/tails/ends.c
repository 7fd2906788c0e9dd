/* Turns a word for a tail into the tail itself. */
#include "table/tails/ends.h"

const char *ends_stated_fault(hankel_tail stated, table_end end)
{
    if ((unsigned)stated.kind > HANKEL_TAIL_AUTO)
        return "the kind of a tail is unknown";
    if (end == HIGH_END && stated.kind == HANKEL_TAIL_ORIGIN)
        return "only the low tail can be that of the origin";
    if (stated.kind == HANKEL_TAIL_EXPONENT && !(fabs(stated.exponent) <= TAIL_MOST_EXPONENT))
        return "a tail's exponent must be from -250 to 250";
    return NULL;
}

hankel_tail ends_describe(const tail *t)
{
    if (t->terms > 0 && !t->is_origin)
        return (hankel_tail){HANKEL_TAIL_EXPONENT, t->exponent[0]};
    return (hankel_tail){t->terms == 0 ? HANKEL_TAIL_ZERO : HANKEL_TAIL_ORIGIN, 0.0};
}

/* Only a law that the rows bear out in full is a reason to refuse them. */
tail ends_fitted(const integral *whole, const trend *t, hankel_tail stated)
{
    const tail *fitted = stated.kind == HANKEL_TAIL_POWER ? &t->power : &t->automatic;
    return t->kept < 1.0 && ends_diverges(whole, fitted, stated, t->picks.rows.end) ? (tail){0}
                                                                                    : *fitted;
}

tail ends_tail(const integral *whole, const double *values, hankel_tail stated, table_end end)
{
    if (stated.kind == HANKEL_TAIL_EXPONENT)
        return tail_power(trend_end_knot(&whole->table, end), stated.exponent);
    if (stated.kind == HANKEL_TAIL_ORIGIN) {
        const end_rows rows = end_rows_of(&whole->table, values, LOW_END);
        return law_at_origin(&rows, 0, whole->kernel.order);
    }
    if (stated.kind != HANKEL_TAIL_POWER && stated.kind != HANKEL_TAIL_AUTO)
        return (tail){0};
    trend t;
    trend_find(&t, &whole->table, &whole->kernel, values, end);
    return ends_fitted(whole, &t, stated);
}

hankel_status ends_fault(const integral *whole, const tail *t, hankel_tail stated, table_end end)
{
    if (t->terms == 0 || (end == LOW_END ? whole->range.from > 0.0 : whole->range.to < INFINITY))
        return HANKEL_OK; /* a limit cuts it short */
    const bool is_fitted = stated.kind == HANKEL_TAIL_POWER || stated.kind == HANKEL_TAIL_AUTO;
    const double room =
        trend_room(&whole->kernel, end, tail_slowest(t, end)) - is_fitted * TREND_MARGIN;
    if (end == LOW_END)
        return room > 0.0 ? HANKEL_OK : HANKEL_LOW_TAIL_DIVERGES;
    if (room + whole->steady_fall <= 0.0)
        return HANKEL_KERNEL_DIVERGES;
    const bool is_constant_at_zero = whole->zeros > 0 && whole->kernel.variant.fixed == 0.0;
    return room <= 0.0 && is_constant_at_zero ? HANKEL_HIGH_TAIL_DIVERGES : HANKEL_OK;
}
