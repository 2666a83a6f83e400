#include "tools/replay/translate/objects.h"

#include "tools/replay/translate/programs.h"

/* Display lists and ATI's fragment shaders keep their recorded names. A program may choose any of those for
 * itself, so they are always valid, and glListBase does arithmetic on them inside other lists. */
static bool keeps_names(ObjectKind kind)
{
    return kind == OBJECT_DISPLAY_LIST || kind == OBJECT_FRAGMENT_SHADER_ATI;
}

/* These are addresses to the driver, so that no other number may stand in for one. */
static NumberMap *handles_of(PlayedGroup *group, ObjectKind kind)
{
    return kind == OBJECT_SYNC             ? &group->syncs
           : kind == OBJECT_TEXTURE_HANDLE ? &group->texture_handles
                                           : NULL;
}

uint64_t objects_translate(PlayedContext *context, ObjectKind kind, uint64_t recorded)
{
    const NumberMap *handles = handles_of(context->group, kind);
    return handles ? number_map_get(handles, recorded, 0)
                   : renaming_use(context_names(context, kind), (GLuint)recorded);
}

void objects_reserve(PlayedContext *context, ObjectKind kind, GLuint actual)
{
    enum { FAR_FROM_USUAL_NAMES = 0xE17000 };
    renaming_assign(context_names(context, kind), FAR_FROM_USUAL_NAMES + actual, actual);
}

static void created(PlayedContext *context, ObjectKind kind, uint64_t recorded, uint64_t actual)
{
    NumberMap *handles = handles_of(context->group, kind);
    if (handles)
        number_map_set(handles, recorded, actual);
    else
        renaming_assign(context_names(context, kind), (GLuint)recorded, (GLuint)actual);
    if (kind == OBJECT_PROGRAM)
        programs_forget(context->group, (GLuint)actual);
}

static void deleted(PlayedContext *context, ObjectKind kind, uint64_t recorded, uint64_t actual)
{
    NumberMap *handles = handles_of(context->group, kind);
    if (handles) {
        number_map_remove(handles, recorded);
        return;
    }
    /* A shader or program keeps its name for as long as it is attached or in use. GL 4.6 core §7.1, §7.3. */
    if (object_name_pool(kind) == OBJECT_PROGRAM) {
        if (REAL(glIsProgram, (GLuint)actual) || REAL(glIsShader, (GLuint)actual))
            return;
        programs_forget(context->group, (GLuint)actual);
    }
    renaming_release(context_names(context, kind), (GLuint)recorded);
}

void objects_follow(Player *player, const Call *call, const Value *args, Value result)
{
    const Function *function = &functions[call->function];
    const Semantics *does = &semantics[call->function];
    int index = does->creates >= 0 ? does->creates : does->deletes;
    ObjectKind kind = function->parameters[index].object;
    void (*follow)(PlayedContext *, ObjectKind, uint64_t, uint64_t) = does->creates >= 0 ? created : deleted;
    if (keeps_names(kind))
        return;
    if (index == function->parameter_count) {
        follow(player->context, kind, call->result.u, result.u);
    } else if (!function->parameters[index].indirection) {
        follow(player->context, kind, call->args[index].u, args[index].u);
    } else if (call_data(call, index) && args[index].u) {
        /* The count comes just before the names, and the driver was given room for that many. */
        const GLuint *actual = (const GLuint *)(uintptr_t)args[index].u;
        int64_t held = (int64_t)(call->data[index].size / sizeof(GLuint));
        for (int64_t i = 0; i < held && i < call->args[index - 1].i; i++)
            follow(player->context, kind, data_element(&call->data[index], TYPE_UINT32, i).u, actual[i]);
    }
}
