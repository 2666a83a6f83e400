/* The end of a reproducer, which prints what the driver has made of the chosen call. */
#include <EGL/egl.h>
#include <inttypes.h>

#include "api/enums.h"
#include "tools/repro/source.h"

typedef struct Errors {
    Api api;
    FunctionId query;
    GLenum first, count;
} Errors;

static const Errors of_gl = {API_GL, FN_glGetError, GL_INVALID_ENUM, CODE_COUNT};
static const Errors of_egl = {API_EGL, FN_eglGetError, EGL_SUCCESS, EGL_CONTEXT_LOST - EGL_SUCCESS + 1};

static void add_error_names(Text *text, const Errors *errors)
{
    text_add(text,
             "\nstatic const char *error_name(GLenum error)\n{\n    static const char *const names[] = {");
    for (GLenum code = 0; code < errors->count; code++)
        text_printf(text, "%s\"%s\",", code % 4 ? " " : "\n        ",
                    enum_name(errors->api, GROUP_NONE, errors->first + code));
    const char *first = enum_name(errors->api, GROUP_NONE, errors->first);
    text_printf(
        text,
        "\n    };\n    return error - %s < %u ? names[error - %s] : error ? \"?\" : \"GL_NO_ERROR\";\n}\n",
        first, errors->count, first);
}

void add_verdict(Source *source)
{
    const Step *chosen = source->slice->tracker->chosen;
    const Errors *errors = step_is_gl(chosen) ? &of_gl : &of_egl;
    if (errors == &of_gl && !chosen->current.context) {
        text_add(&source->body, "    puts(\"no context is current, so there is no error to ask for\");\n");
        return;
    }
    add_error_names(&source->wrappers, errors);
    text_printf(&source->body,
                "\n    GLenum error = %s();\n"
                "    printf(\"call %" PRIu64 ", %s: %%s (0x%%04X)\\n\", error_name(error), error);\n",
                functions[errors->query].name, chosen->call->n, functions[chosen->call->function].name);
    if (errors == &of_gl)
        text_add(&source->body, "    fflush(stdout);\n    glFinish();\n");
}
