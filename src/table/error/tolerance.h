/* The error from which a point is worth a note, if the caller states a tolerance. */
#ifndef HANKEL_TABLE_ERROR_TOLERANCE_H
#define HANKEL_TABLE_ERROR_TOLERANCE_H

#include "table/error/estimate.h"
#include "table/error/notes.h"

/* From the estimate at every point, sets for each probe the logarithm of the error at which the
 * worst point since the probe before would reach its tolerance. */
hankel_status tolerance_at_probes(const estimate *e, const note_case *seen, const double *errors,
                                  double *log_allowed);

#endif
