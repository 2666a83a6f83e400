/* The labels by which findings name objects. GL 4.6 §20.7; EXT_debug_label. */
#include "api/memory.h"
#include "validators/core/core.h"

static void apply_label(Check *check)
{
    Object *object = object_find(check->context, argument_object(check->call, 1), arg_uint(check, 1));
    const Data *label = call_data(check->call, 3);
    if (!object)
        return;
    free(object->label);
    object->label = label && label->size ? copy_text(label->bytes, label->size) : NULL;
}

const Handler label_handlers[] = {
    {FN_glObjectLabel, NULL, apply_label},
    {FN_glLabelObjectEXT, NULL, apply_label},
    END_OF_HANDLERS,
};
