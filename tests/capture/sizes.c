/* Holds api/payload.h against the real driver, in each kind of context, and prints where it falls short. */
#include <stdio.h>
#include <string.h>

#include "api/enums.h"
#include "api/payload.h"
#include "tests/support/headless.h"
#include "validators/target.h"

static DriverFunction driver(void *unused, FunctionId function)
{
    (void)unused;
    return eglGetProcAddress(functions[function].name);
}

static Target live_target(const HeadlessOptions *options)
{
    void (*get_integer)(GLenum, GLint *) = (void *)driver(NULL, FN_glGetIntegerv);
    const char *(*get_string)(GLenum) = (void *)driver(NULL, FN_glGetString);
    const char *(*get_indexed)(GLenum, GLuint) = (void *)driver(NULL, FN_glGetStringi);
    Text extensions = {0};
    GLint count = 0;
    if (options->core)
        get_integer(GL_NUM_EXTENSIONS, &count);
    else
        text_add(&extensions, get_string(GL_EXTENSIONS));
    for (GLint i = 0; i < count; i++)
        text_printf(&extensions, "%s ", get_indexed(GL_EXTENSIONS, (GLuint)i));
    const char *version = strpbrk(get_string(GL_VERSION), "0123456789");
    Target target = target_of_context(&(ContextFact){.es = options->es,
                                                     .core = options->core,
                                                     .major = version[0] - '0',
                                                     .minor = version[2] - '0',
                                                     .extensions = extensions.bytes});
    text_free(&extensions);
    return target;
}

static int check_pointers(const Target *target)
{
    int checked = 0;
    for (FunctionId id = 0; id < FUNCTION_COUNT; id++) {
        const Function *function = &functions[id];
        for (int i = 0;
             function->api == API_GL && target_has_function(target, id) && i < function->parameter_count;
             i++) {
            checked += function->parameters[i].indirection != 0;
            if (payload_kind(id, i) == PAYLOAD_UNKNOWN)
                printf("unknown: %s of %s\n", function->parameters[i].name, function->name);
        }
    }
    return checked;
}

/* Asks a query for every enum there is, and sees how much it writes. Its last two arguments are a name and
 * the output, and before them come `leading` others. */
static int check_query(FunctionId function, int leading, GLenum first, GLenum second)
{
    enum { ROOM = 1024, MARK = 0x5A5A5A5A };
    DriverFunction get = driver(NULL, function);
    GLenum (*get_error)(void) = (void *)driver(NULL, FN_glGetError);
    int checked = 0;
    for (size_t i = 0; i < enum_count; i++) {
        GLint values[ROOM];
        GLenum pname = enums[i].value;
        /* Mesa 22.3 crashes on these with llvmpipe. */
        bool is_identifier = pname == GL_DEVICE_UUID_EXT || pname == GL_DRIVER_UUID_EXT ||
                             pname == GL_DEVICE_LUID_EXT || pname == GL_DEVICE_NODE_MASK_EXT;
        if (is_identifier || enums[i].api != API_GL || (i && enums[i - 1].value == pname))
            continue;
        memset(values, MARK & 0xFF, sizeof values);
        if (leading == 0)
            ((void (*)(GLenum, void *))get)(pname, values);
        else if (leading == 1)
            ((void (*)(GLenum, GLenum, void *))get)(first, pname, values);
        else
            ((void (*)(GLenum, GLenum, GLenum, void *))get)(first, second, pname, values);
        int64_t written = get_error() ? 0 : ROOM;
        while (written && values[written - 1] == MARK)
            written--;
        Value args[4] = {{.u = first}, {.u = second}};
        args[leading].u = pname;
        Payload payload = payload_of(&(Call){.function = function, .args = args}, leading + 1,
                                     &(PayloadState){.driver = driver});
        checked += written != 0;
        if (written && payload.size != 4 * written)
            printf("%s writes %d values for %s, not %d\n", functions[function].name, (int)written,
                   enums[i].name, (int)(payload.size / 4));
    }
    return checked;
}

static int check_queries(const Target *target)
{
    static const struct {
        FunctionId function;
        int leading;
        GLenum first, second;
    } queries[] = {
        {FN_glGetIntegerv},
        {FN_glGetFloatv},
        {FN_glGetTexParameteriv, 1, GL_TEXTURE_2D},
        {FN_glGetTexEnvfv, 1, GL_TEXTURE_ENV},
        {FN_glGetTexGenfv, 1, GL_S},
        {FN_glGetLightfv, 1, GL_LIGHT0},
        {FN_glGetMaterialfv, 1, GL_FRONT},
        {FN_glGetVertexAttribfv, 1, 1},
        {FN_glGetProgramivARB, 1, GL_VERTEX_PROGRAM_ARB},
        {FN_glGetMapfv, 1, GL_MAP2_VERTEX_3},
        {FN_glGetTexLevelParameteriv, 2, GL_TEXTURE_2D, 0},
    };
    int checked = 0;
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        if (target_has_function(target, queries[i].function))
            checked +=
                check_query(queries[i].function, queries[i].leading, queries[i].first, queries[i].second);
    }
    return checked;
}

int main(void)
{
    static const HeadlessOptions contexts[] = {
        {0}, {.core = true}, {.es = true, .major = 1}, {.es = true, .major = 3}};
    int pointers = 0;
    int queries = 0;
    for (size_t i = 0; i < COUNT_OF(contexts); i++) {
        if (contexts[i].major == 1 && !headless_has_es1())
            continue;
        Headless headless = headless_start(contexts[i]);
        Target target = live_target(&contexts[i]);
        pointers += check_pointers(&target);
        queries += check_queries(&target);
        headless_stop(&headless);
    }
    printf("%d pointers, %d queries\n", pointers, queries);
    return 0;
}
