/* Values as C source. Whatever a trace holds, text stays inside its string or comment. */
#pragma once

#include "api/call.h"
#include "api/text.h"

/* The C type of a value or an element: "GLfloat". Bytes for TYPE_VOID. */
const char *c_type(Type type);

/* Each adds to `defines`, once, the constants that it uses and that desktop GL's headers may lack. */
void add_enum_name(Text *text, Text *defines, const char *name);
void add_value(Text *text, Text *defines, const Parameter *parameter, Value value);

/* "{1, 2, 3}", on several lines when it is long. */
void add_elements(Text *text, Text *defines, const Parameter *parameter, const Data *data);

/* A literal that continues on a new line after each newline. */
void add_string(Text *text, const char *bytes, size_t length);

/* For the inside of a comment, on one line. */
void add_comment_text(Text *text, const char *string);
