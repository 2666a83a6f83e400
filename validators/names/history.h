/* What the files of this folder share. */
#pragma once

#include "validators/check.h"

/* The validator's own. */
KindHistory *history_of(const Check *check, ObjectKind kind);

/* Of the other kinds that use the name, the one that got it last; or none. */
ObjectKind newest_other_kind(const Context *context, ObjectKind kind, GLuint name);

/* The name of the function that makes or deletes such objects in the latest GL. */
const char *newest_function(Effect effect, ObjectKind kind);

/* "a" or "an". */
const char *kind_article(ObjectKind kind);
