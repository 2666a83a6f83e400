#include "trace/format.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/enums.h"
#include "api/memory.h"
#include "api/text.h"
#include "trace/schema.h"

const Schema header_schema = {"header", sizeof(TraceHeader),
                              (const Field[]){
                                  {"version", FIELD_INTEGER, offsetof(TraceHeader, version)},
                                  {"writer", FIELD_STRING, offsetof(TraceHeader, writer)},
                                  {"registry", FIELD_STRING, offsetof(TraceHeader, registry)},
                                  {"program", FIELD_STRING, offsetof(TraceHeader, program)},
                                  {"pid", FIELD_INTEGER, offsetof(TraceHeader, pid)},
                                  {"run", FIELD_STRING, offsetof(TraceHeader, run)},
                                  {"targets", FIELD_STRING, offsetof(TraceHeader, targets)},
                                  {"driver_errors", FIELD_FLAG, offsetof(TraceHeader, driver_errors)},
                                  {"payload_window", FIELD_INTEGER, offsetof(TraceHeader, payload_window)},
                                  {0},
                              }};

const char *registry_fingerprint(void)
{
    static char text[64];
    snprintf(text, sizeof text, "%d functions, %zu enums", FUNCTION_COUNT, enum_count);
    return text;
}

Template *template_create(FunctionId id)
{
    const Function *function = &functions[id];
    const Parameter *result = &function->parameters[function->parameter_count];
    Template head = {.has_pointers = result->indirection,
                     .has_result = result->indirection || result->type != TYPE_VOID};
    Text text = {0};
    text_printf(&text, ",\"fn\":\"%s\",\"args\":{", function->name);
    for (int i = 0; i < function->parameter_count; i++) {
        text_printf(&text, "%s\"%s\":", i ? "," : "", function->parameters[i].name);
        head.starts[i + 1] = text.length;
        head.has_pointers |= function->parameters[i].indirection > 0;
    }
    text_add(&text, "}");
    head.starts[function->parameter_count + 1] = text.length;

    Template *form = allocate(1, sizeof(Template) + text.length + TEMPLATE_SLACK);
    *form = head;
    memcpy(form->text, text_string(&text), text.length);
    text_free(&text);
    return form;
}

void templates_free(Templates *templates)
{
    for (size_t i = 0; i < FUNCTION_COUNT; i++)
        free(templates->of[i]);
}
