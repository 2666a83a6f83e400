/* Which object a call acts on, however it is spelled. The rules and the tools all ask here. Results are
 * borrowed, and begin with an Object. Texture 0, framebuffer 0 and their like are objects too. */
#pragma once

#include "validators/context.h"

/* The object that a call sets, fills or queries, by api/semantics.h. Null when there is none yet, and for a
 * call that binds, makes or deletes objects. */
void *call_subject(const Context *context, const Call *call);

/* What is bound, or null. `target` counts for buffers, framebuffers, renderbuffers and the active unit's
 * textures. For a program, it is the one that glUniform* sets. */
void *object_bound(const Context *context, ObjectKind kind, GLenum target);

/* object_find, but name 0 gives the default object of a kind that has just one. */
void *object_named(const Context *context, ObjectKind kind, GLuint name);
