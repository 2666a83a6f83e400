#include "shim/questions.h"

#include "shim/queries/framebuffer_facts.h"
#include "shim/queries/program_facts.h"
#include "shim/runtime/lock.h"
#include "shim/runtime/modules.h"
#include "shim/state/process.h"
#include "shim/winsys/contexts.h"
#include "shim/winsys/surfaces.h"

static bool find_interop(InteropFact *fact)
{
    static const char *const entries[][2] = {{"CUDA", "cuGraphicsMapResources"},
                                             {"OpenCL", "clEnqueueAcquireGLObjects"},
                                             {"HIP", "hipGraphicsMapResources"}};
    fact->api = NULL;
    for (size_t i = 0; i < COUNT_OF(entries) && !fact->api; i++)
        fact->api = symbol_after_layer(entries[i][1]) ? entries[i][0] : NULL;
    return fact->api;
}

static bool describe_object(Driver *driver, const Question *question, Fact *fact)
{
    if (question->if_finished &&
        build_is_under_way(driver, question->name, question->kind == QUESTION_PROGRAM))
        return false;
    if (question->kind == QUESTION_SHADER)
        return shader_describe(driver, question->name, fact);
    if (question->kind == QUESTION_PROGRAM)
        return program_describe(driver, question->name, question->stages, fact);
    fact->kind = FACT_FRAMEBUFFER;
    return framebuffer_describe(driver, question->name, question->target, &fact->framebuffer);
}

/* Returns whether there is an answer. */
static bool find_answer(Driver *driver, const Question *question, Fact *fact)
{
    if (question->kind == QUESTION_ARRAY) {
        *fact = (Fact){FACT_UNREADABLE, .unreadable = {question->target, question->name}};
        return capture_is_unreadable(question->address, question->size);
    }
    if (question->kind == QUESTION_MEMORY) {
        fact->kind = FACT_MEMORY;
        return capture_memory_evidence(question->address, question->size,
                                       question->target == GL_PIXEL_PACK_BUFFER, &fact->memory);
    }
    if (question->kind == QUESTION_INTEROP) {
        fact->kind = FACT_INTEROP;
        return find_interop(&fact->interop);
    }
    driver_silence(driver);
    bool has_answer = describe_object(driver, question, fact);
    driver_end_silence(driver);
    return has_answer;
}

void question_answer(void *user, ValidatorThread *asker, const Question *question)
{
    (void)user, (void)asker;
    Thread *thread = this_thread;
    if (question->kind == QUESTION_SURFACES) {
        surfaces_measure(thread);
        return;
    }
    Fact fact;
    lock_step_out();
    bool has_answer = find_answer(thread->driver, question, &fact);
    lock_step_in();
    if (has_answer) {
        process_announce(&fact);
        program_fact_free(&fact);
    }
}
