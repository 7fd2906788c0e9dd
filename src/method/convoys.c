/* Runs the vectors of a call, convoy by convoy. */
#include "method/convoys.h"

#include "numeric/call.h"
#include "numeric/memory.h"

typedef struct {
    convoy_shape shape;
    convoy_body *body;
    const void *plan;
    vector_set v;
    double *memory;
    size_t doubles; /* for each convoy that runs at once */
    int threads;    /* within a convoy */
} convoys_job;

static void run_convoy(const void *context, size_t index, size_t thread)
{
    const convoys_job *job = context;
    const convoy_shape shape = job->shape;
    const vector_set v = vector_set_slice(job->v, index * shape.vectors, shape.vectors);
    double *shared = job->memory + thread * job->doubles;
    stage convoy;
    stage_open(&convoy, (double)v.count / (double)job->v.count);
    job->body(job->plan, v, shared,
              (thread_scratch){shared + shape.shared, shape.scratch, job->threads});
    stage_close(&convoy);
}

hankel_status convoys_run(convoy_shape shape, convoy_body *body, const void *plan, vector_set v,
                          int threads)
{
    const size_t convoys = size_blocks(v.count, shape.vectors);
    const int outer = shape.at_once ? (int)size_min((size_t)threads, convoys) : 1;
    const int inner = shape.at_once ? 1 : threads;
    const size_t doubles = shape.shared + (size_t)inner * shape.scratch;
    double *memory = memory_doubles((size_t)outer * doubles);
    if (!memory)
        return HANKEL_NO_MEMORY;
    parallel_for(convoys, outer, run_convoy,
                 &(convoys_job){shape, body, plan, v, memory, doubles, inner});
    memory_free(memory);
    return HANKEL_OK;
}
