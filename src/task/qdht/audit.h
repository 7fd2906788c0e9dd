/* Holding a result of qdht or iqdht against direct summation. */
#ifndef HANKEL_TASK_QDHT_AUDIT_H
#define HANKEL_TASK_QDHT_AUDIT_H

#include "task/task.h"

hankel_status qdht_audit(const task_state *state, task_audit *audit);

#endif
