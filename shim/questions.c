#include "shim/questions.h"

#include "shim/contexts.h"
#include "shim/process.h"
#include "shim/program_facts.h"
#include "shim/surfaces.h"

static const Feature read_buffers = {.gl = 10, .es = 30, .extensions = {EXTENSION_NV_read_buffer}};

/* The preferred format is defined only for a colour buffer that can be read. */
static void read_preferred_format(Driver *driver, FramebufferFact *fact)
{
    Borrowed borrowed = driver_borrow_framebuffer(driver, GL_READ_FRAMEBUFFER, fact->name);
    GLenum buffer = GL_COLOR_ATTACHMENT0;
    if (target_has(&driver->target, &read_buffers))
        buffer = driver_integer(driver, GL_READ_BUFFER, buffer);
    if (buffer != GL_NONE && (!fact->name || driver_attachment(driver, borrowed.target, buffer,
                                                               GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE))) {
        fact->read_format = driver_integer(driver, GL_IMPLEMENTATION_COLOR_READ_FORMAT, 0);
        fact->read_type = driver_integer(driver, GL_IMPLEMENTATION_COLOR_READ_TYPE, 0);
    }
    driver_return_framebuffer(driver, borrowed);
}

static void announce_framebuffer(Driver *driver, const Question *question)
{
    GLenum (*check_status)(GLenum) = (void *)driver_spelling(driver, FN_glCheckFramebufferStatus);
    GLboolean (*is_framebuffer)(GLuint) = (void *)driver_spelling(driver, FN_glIsFramebuffer);
    /* Binding a name that is not an object would make it one. */
    if (question->name && (!check_status || !is_framebuffer || !is_framebuffer(question->name)))
        return;

    FramebufferFact fact = {.name = question->name};
    Borrowed borrowed = driver_borrow_framebuffer(driver, GL_DRAW_FRAMEBUFFER, question->name);
    fact.status = check_status ? check_status(borrowed.target) : GL_FRAMEBUFFER_COMPLETE;
    if (fact.status == GL_FRAMEBUFFER_COMPLETE)
        fact.samples = driver_integer(driver, GL_SAMPLES, 0);
    driver_return_framebuffer(driver, borrowed);
    if (fact.status == GL_FRAMEBUFFER_COMPLETE)
        read_preferred_format(driver, &fact);
    if (fact.status)
        process_announce(&(Fact){.kind = FACT_FRAMEBUFFER, .framebuffer = fact});
}

static void ask_driver(Driver *driver, const Question *question)
{
    Hush hush = driver_hush(driver);
    if (question->kind == QUESTION_FRAMEBUFFER)
        announce_framebuffer(driver, question);
    else if (question->kind == QUESTION_SHADER)
        shader_announce(driver, question->name);
    else
        program_announce(driver, question->name);
    driver_unhush(driver, hush);
}

void question_answer(void *user, ValidatorThread *asker, const Question *question)
{
    (void)user;
    Thread *thread = this_thread;
    Fact fact = {.kind = FACT_MEMORY};
    if (question->kind == QUESTION_MEMORY) {
        bool writes = question->target == GL_PIXEL_PACK_BUFFER;
        if (capture_memory_evidence(question->address, question->size, writes, &fact.memory))
            process_announce(&fact);
    } else if (question->kind == QUESTION_SURFACES) {
        surfaces_measure(thread);
    } else if (thread->context && !asker->inside_begin_end) {
        ask_driver(&thread->context->driver, question);
    }
}
