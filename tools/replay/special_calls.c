#include "tools/replay/special_calls.h"

#include <string.h>

#include "tools/replay/translate/objects.h"
#include "tools/replay/translate/programs.h"
#include "tools/replay/winsys/accumulation.h"
#include "tools/replay/winsys/contexts.h"
#include "tools/replay/winsys/egl_images.h"
#include "tools/replay/winsys/surfaces.h"

typedef const Call *(*Preparer)(Player *player, const Call *call);

typedef struct Amended {
    Call call;
    Value args[MAX_PARAMETERS];
    Data data[MAX_PARAMETERS + 1];
} Amended;

/* A copy of a call in which argument `index` points to `count` new 32-bit values. */
static const Call *amend(Player *player, const Call *call, int index, size_t count, GLuint **values)
{
    size_t parameters = functions[call->function].parameter_count;
    Amended *copy = arena_try_zeroed(&player->scratch, sizeof *copy);
    *values = arena_try_zeroed(&player->scratch, (int64_t)(count * sizeof **values));
    if (!copy || !*values)
        return NULL;
    copy->call = *call;
    copy->call.args = memcpy(copy->args, call->args, parameters * sizeof(Value));
    copy->call.data = memcpy(copy->data, call->data, (parameters + 1) * sizeof(Data));
    copy->args[index].u = ADDRESS_OF_DATA;
    copy->data[index] = (Data){*values, count * sizeof **values, .state = DATA_PRESENT};
    return &copy->call;
}

/* The strings in a trace are just what the driver read, so whoever edits a shader need not count its bytes.
 */
static const Call *prepare_source(Player *player, const Call *call)
{
    enum { STRINGS = 2, LENGTHS = 3 };
    const Data *strings = call_data(call, STRINGS), *stated = call_data(call, LENGTHS);
    if (!strings || !stated)
        return call;
    size_t count = strings->size / sizeof(Data);
    GLuint *lengths = NULL;
    const Call *amended = amend(player, call, LENGTHS, count, &lengths);
    for (size_t i = 0; amended && i < count; i++) {
        lengths[i] = (GLuint)((const Data *)strings->bytes)[i].size;
        int64_t length = i < stated->size / sizeof(GLint) ? data_element(stated, TYPE_INT32, i).i : -1;
        if (length >= 0 && length != lengths[i])
            complain(player, PLAY_NOTE, "a string has %u bytes, which is not its \"length\"; all are used",
                     lengths[i]);
    }
    return amended;
}

static const Call *prepare_subroutines(Player *player, const Call *call)
{
    enum { STAGE, COUNT, INDICES };
    const Data *recorded = call_data(call, INDICES);
    if (!recorded || number_map_is_empty(&player->context->group->programs))
        return call;
    size_t count = recorded->size / sizeof(GLuint);
    GLuint *indices = NULL;
    const Call *amended = amend(player, call, INDICES, count, &indices);
    if (amended)
        programs_translate_subroutines(player, call->args[STAGE].u, recorded, indices, count);
    return amended;
}

/* What the program did next may count on the fence having passed, however long that takes on this driver. */
static const Call *prepare_wait(Player *player, const Call *call)
{
    const uint64_t patience = UINT64_C(60) * 1000 * 1000 * 1000;
    const Data *status = call->function == FN_glGetSynciv ? call_data(call, 4) : NULL;
    bool passed =
        call->function == FN_glGetSynciv
            ? status && status->size >= sizeof(GLint) && data_element(status, TYPE_INT32, 0).u == GL_SIGNALED
            : call->result.u == GL_ALREADY_SIGNALED || call->result.u == GL_CONDITION_SATISFIED;
    uint64_t sync = objects_translate(player->context, OBJECT_SYNC, call->args[0].u);
    if (sync)
        REAL(glClientWaitSync, sync, GL_SYNC_FLUSH_COMMANDS_BIT, passed ? patience : 0);
    return NULL;
}

static const Call *prepare_begin(Player *player, const Call *call)
{
    arrays_prepare_for_elements(player);
    return call;
}

static const Call *prepare_enable(Player *player, const Call *call)
{
    arrays_note_enable(&player->context->arrays, call->args[0].u);
    return call;
}

static const Call *prepare_lists(Player *player, const Call *call)
{
    Arrays *arrays = &player->context->arrays;
    arrays->surveyed &= !arrays->listed;
    if (call->function == FN_glNewList)
        player->context->listed_program = 0;
    return call;
}

static const Call *prepare_program(Player *player, const Call *call)
{
    player->context->listed_program = objects_translate(player->context, OBJECT_PROGRAM, call->args[0].u);
    return call;
}

/* With this, the driver would go on using the memory of an image after the call that gave it. */
static const Call *prepare_borrowing(Player *player, const Call *call)
{
    (void)player;
    return call->args[0].u == GL_UNPACK_CLIENT_STORAGE_APPLE ? NULL : call;
}

static Preparer preparer_of(FunctionId function)
{
    switch (functions[function].canonical) {
    case FN_glShaderSource:
        return prepare_source;
    case FN_glUniformSubroutinesuiv:
        return prepare_subroutines;
    case FN_glClientWaitSync:
    case FN_glGetSynciv:
        return prepare_wait;
    case FN_glBegin:
        return prepare_begin;
    case FN_glEnable:
    case FN_glEnablei:
    case FN_glDisable:
        return prepare_enable;
    case FN_glNewList:
    case FN_glCallList:
    case FN_glCallLists:
        return prepare_lists;
    case FN_glUseProgram:
        return prepare_program;
    case FN_glPixelStorei:
    case FN_glPixelStoref:
        return prepare_borrowing;
    case FN_glAccum:
    case FN_glClear:
        return accumulation_prepare;
    default:
        return NULL;
    }
}

bool function_is_special(FunctionId function)
{
    return preparer_of(function) != NULL;
}

const Call *special_prepare(Player *player, const Call *call)
{
    return preparer_of(call->function)(player, call);
}

/* In each of these calls the display comes first, and then the surface. */
static PlayedSurface *named_surface(const Player *player, const Call *call)
{
    return surfaces_find_handle(player, call->args[1].u);
}

static Played swap(Player *player, const Call *call)
{
    if (contexts_bind(player))
        REAL(glFlush);
    PlayedSurface *surface = named_surface(player, call);
    if (!surface)
        surface = player->draw;
    player->shown = surface ? surface->fact.id : 0;
    if (surface)
        surfaces_present(player, surface);
    return PLAYED_FRAME;
}

Played special_window_system(Player *player, const Call *call)
{
    if (function_is_swap(call->function))
        return swap(player, call);
    PlayedSurface *surface = NULL;
    switch (call->function) {
    case FN_eglDestroySurface:
    case FN_glXDestroyWindow:
    case FN_glXDestroyPbuffer:
    case FN_glXDestroyPixmap:
    case FN_glXDestroyGLXPixmap:
    case FN_glXDestroyGLXPbufferSGIX:
        if ((surface = named_surface(player, call)))
            surface->destroyed = true;
        break;
    case FN_eglBindTexImage:
    case FN_glXBindTexImageEXT:
        if ((surface = named_surface(player, call)) && surface->main)
            surfaces_copy_to_texture(player, surface);
        else
            refuse(player, "the pixels of that surface came from outside GL, and a trace does not hold them");
        break;
    case FN_eglCreateImage:
    case FN_eglCreateImageKHR:
        egl_images_create(player, call);
        break;
    case FN_eglDestroyImage:
    case FN_eglDestroyImageKHR:
        egl_images_destroy(player, call->args[1].u);
        break;
    case FN_glXCopyContext:
        refuse(player, "EGL cannot copy state between contexts");
        break;
    default:
        break;
    }
    return PLAYED_EVENT;
}
