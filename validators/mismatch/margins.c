#include "validators/mismatch/margins.h"

#include <inttypes.h>

#include "validators/mismatch/handlers.h"

/* What the specifications promise of these, such as 64 texels or 1 character, is below any real driver. */
static const int32_t floors[LIMIT_COUNT] = {
    [LIMIT_TEXTURE_SIZE] = 1024,   [LIMIT_CUBE_MAP_TEXTURE_SIZE] = 1024, [LIMIT_RENDERBUFFER_SIZE] = 1024,
    [LIMIT_3D_TEXTURE_SIZE] = 128, [LIMIT_DEBUG_MESSAGE_LENGTH] = 128,
};

/* 0 when the program has asked for the limit, and so presumably keeps to it. */
static int32_t promised(const Check *check, LimitId limit)
{
    return check->context->mismatch.asked_limits[limit] ? 0 : promised_limit(check->target, limit);
}

void check_size_margin(Check *check, LimitId limit, int64_t value)
{
    int32_t least = promised(check, limit);
    if (least && value > least && value > floors[limit])
        report(check, RULE_LIMIT_UNPORTABLE,
               "the call needs a %s of %" PRId64 ", but the version of %s promises only %d",
               enum_text(limit_names[limit]).text, value, check->target->name, least);
}

void check_offset_margin(Check *check, LimitId alignment, int64_t offset)
{
    int32_t largest = promised(check, alignment);
    if (largest && offset % largest)
        report(check, RULE_LIMIT_UNPORTABLE,
               "offset %" PRId64 " suits this driver's %s, but the version of %s lets that be as large as %d",
               offset, enum_text(limit_names[alignment]).text, check->target->name, largest);
}

static void apply_get(Check *check)
{
    for (LimitId limit = 0; limit < LIMIT_COUNT; limit++)
        check->context->mismatch.asked_limits[limit] |= limit_names[limit] == (GLenum)check->call->args[0].u;
}

const Handler margin_handlers[] = {
    {FOR(FN_glGetIntegerv, FN_glGetInteger64v, FN_glGetFloatv, FN_glGetDoublev, FN_glGetIntegeri_v,
         FN_glGetInteger64i_v),
     NULL, apply_get, .only_for = RULE_LIMIT_UNPORTABLE},
    {0},
};
