/* Sync objects. GL 4.6 core §4.1; ES 3.2 §4.1. */
#include <inttypes.h>

#include "validators/query/handlers.h"

static GLuint name_of(uint64_t handle)
{
    return (GLuint)(handle ^ handle >> 32);
}

Sync *sync_find(const Context *context, uint64_t handle)
{
    return handle ? object_find(context, OBJECT_SYNC, name_of(handle)) : NULL;
}

static void explain_handle(Check *check, GLuint name)
{
    uint64_t deleted_at = name_deleted_at(check->context, OBJECT_SYNC, name);
    const Context *owner = context_with_name(check, OBJECT_SYNC, name);
    if (deleted_at) {
        note(check, "it was deleted at call %" PRIu64, deleted_at);
        advise(check, "delete a sync object once, after the last wait for it, and then forget the handle");
    } else if (owner) {
        note(check, "it was made at call %" PRIu64 ", in a context that does not share objects with this one",
             name_made_at(owner, OBJECT_SYNC, name));
        advise(check, "create the two contexts so that they share objects");
    } else {
        note(check, "glFenceSync has not returned it%s",
             deletions_are_forgotten(check->context, OBJECT_SYNC) ? ", or it was deleted long ago" : "");
    }
}

void check_sync_exists(Check *check, uint64_t handle)
{
    if (!handle) {
        report(check, RULE_SYNC_NAME, "the sync object is null");
        advise(check, "skip the call until glFenceSync has made the object");
    } else if (!sync_find(check->context, handle)) {
        report(check, RULE_SYNC_NAME, "the handle is not that of a sync object");
        explain_handle(check, name_of(handle));
    } else {
        return;
    }
    /* WebGL 1.0 §5.14 has one code for any object that is deleted or another context's. */
    name_codes(check, check->target->webgl ? INVALID_VALUE | INVALID_OPERATION : INVALID_VALUE);
}

static void check_use(Check *check)
{
    check_sync_exists(check, arg(check, ARG_sync).u);
}

static void check_server_wait(Check *check)
{
    check_use(check);
    if (arg(check, ARG_timeout).u == GL_TIMEOUT_IGNORED)
        return;
    report(check, RULE_SYNC_VALUE, "timeout is %" PRIu64 ", but must be GL_TIMEOUT_IGNORED",
           arg(check, ARG_timeout).u);
    name_codes(check, INVALID_VALUE);
}

/* WebGL 2.0 "Sync objects": to delete an object again has no effect. */
static void check_delete(Check *check)
{
    uint64_t handle = arg(check, ARG_sync).u;
    if (handle && !(check->target->webgl && name_deleted_at(check->context, OBJECT_SYNC, name_of(handle))))
        check_use(check);
}

static void apply_create(Check *check)
{
    uint64_t handle = check->call->result.u;
    if (!handle)
        return;
    Sync *sync = sync_find(check->context, handle);
    if (!sync)
        sync = object_create(check, OBJECT_SYNC, name_of(handle), sizeof *sync, NULL);
    sync->handles++;
}

static void apply_delete(Check *check)
{
    uint64_t handle = arg(check, ARG_sync).u;
    Sync *sync = sync_find(check->context, handle);
    if (sync && !--sync->handles)
        object_delete(check, OBJECT_SYNC, name_of(handle));
}

const Handler sync_handlers[] = {
    {FOR(FN_glFenceSync, FN_glCreateSyncFromCLeventARB, FN_glImportSyncEXT), NULL, apply_create},
    {FOR(FN_glDeleteSync), check_delete, apply_delete},
    {FOR(FN_glClientWaitSync, FN_glGetSynciv), check_use},
    {FOR(FN_glWaitSync), check_server_wait},
    {0},
};
