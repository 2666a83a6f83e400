/* The functions that a reproducer has to declare for itself. */
#include "tools/repro/source.h"

static void add_parameter_type(Text *text, const Parameter *parameter)
{
    if (parameter->indirection)
        text_add(text, parameter->is_output ? "void *" : "const void *");
    else
        text_add(text, parameter->type == TYPE_VOID ? "void" : c_type(parameter->type));
}

static void add_signature(Text *text, const Function *function, const char *declarator, bool has_names)
{
    add_parameter_type(text, &function->parameters[function->parameter_count]);
    text_printf(text, " %s(%s", declarator, function->parameter_count ? "" : "void");
    for (int i = 0; i < function->parameter_count; i++) {
        text_add(text, i ? ", " : "");
        add_parameter_type(text, &function->parameters[i]);
        if (has_names)
            text_printf(text, " %s", function->parameters[i].name);
    }
    text_add(text, ")");
}

/* libGL exports the functions of desktop GL's versions. Any other is a variable of the same name. */
void look_up_function(Source *source, Text *text, FunctionId id)
{
    const Function *function = &functions[id];
    if (function->availability.gl || source->is_looked_up[id])
        return;
    source->is_looked_up[id] = true;
    Text pointer = {0};
    text_printf(&pointer, "(*%s)", function->name);
    text_add(text, "    ");
    add_signature(text, function, pointer.bytes, false);
    text_printf(text, " =\n        (void *)eglGetProcAddress(\"%s\");\n", function->name);
    text_free(&pointer);
}

void add_one_site(Source *source, FunctionId id)
{
    const Function *function = &functions[id];
    const Parameter *result = &function->parameters[function->parameter_count];
    Text *text = &source->wrappers;
    text_add(text, "\n/* The finding counts the calls that come from one place. */\nstatic ");
    add_signature(text, function, "from_one_place", true);
    text_add(text, "\n{\n");
    look_up_function(source, text, id);
    text_printf(text, "    %s%s(", result->type == TYPE_VOID && !result->indirection ? "" : "return ",
                function->name);
    for (int i = 0; i < function->parameter_count; i++)
        text_printf(text, "%s%s", i ? ", " : "", function->parameters[i].name);
    text_printf(text, ");\n}\n#define %s from_one_place\n", function->name);
}
