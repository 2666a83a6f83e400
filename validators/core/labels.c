/* The labels by which findings name objects. GL 4.6 compatibility §20.7; EXT_debug_label. */
#include "api/memory.h"
#include "validators/core/core.h"
#include "validators/subject.h"

static void apply_label(Check *check)
{
    Object *object = call_subject(check->context, check->call);
    const Data *label = arg_data(check, ARG_label);
    if (!object)
        return;
    free(object->label);
    object->label = label && label->size ? copy_text(label->bytes, label->size) : NULL;
}

const Handler label_handlers[] = {
    {FOR(FN_glObjectLabel, FN_glLabelObjectEXT), NULL, apply_label},
    {0},
};
