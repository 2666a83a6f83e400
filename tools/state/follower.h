/* Follows a trace, and knows the current context's state and which call set each piece of it. It needs no
 * driver, and its memory follows the program's objects rather than its calls. Results are borrowed, and valid
 * until the next event. */
#pragma once

#include "tools/state/piece.h"
#include "validators/program/program.h"

typedef struct Follower Follower;

/* Any member may be null. */
typedef struct FollowerHost {
    void *user;

    /* For findings under `auto`, as in ValidatorHost. */
    bool (*admit)(void *user, const Call *call, RuleId rule);
    void (*report)(void *user, const Finding *finding);

    /* Hears of each call that a display list makes, vertices aside, when the state is that which it leaves.
     */
    void (*ran_from_list)(void *user, const Call *call, const Call *caller);
} FollowerHost;

Follower *follower_create(FollowerHost host);
void follower_destroy(Follower *follower);

/* Give it every event, in order. The state with which a call is made is that before it is given. */
void follower_fact(Follower *follower, const Fact *fact);
void follower_call(Follower *follower, const Call *call);

/* The validator's shadow of the context, for its objects; null when none is current. What follows needs one.
 */
const Context *follower_context(const Follower *follower);

/* A setting of the context, by the name that glGet or glIsEnabled has for it: see settings.txt. `index` is a
 * draw buffer, a viewport or a texture unit, 1 for the back face, or GL_LIGHT0 and so on for a light. A
 * binding is asked for by GL_CURRENT_PROGRAM, GL_TEXTURE_BINDING_2D and so on. For any other name, the count
 * is 0. */
Piece follower_setting(const Follower *follower, GLenum name, GLuint index);

/* Adds that setting's value in words: "GL_CW", "0, 0, 64, 64". */
void follower_describe(const Follower *follower, GLenum name, GLuint index, Text *text);

/* A plane's equation, in eye coordinates. */
Piece follower_clip_plane(const Follower *follower, GLuint plane);

enum { MAX_FACTORS = 12 };

typedef struct Matrix {
    double elements[16];
    /* The call that loaded it and those that have multiplied it since, oldest first. Of too many, those in
     * the middle are left out. */
    Author factors[MAX_FACTORS];
    size_t factor_count;
    Author ruined_by; /* the factor that first left it singular or not finite, if it is */
} Matrix;

/* GL_MODELVIEW, GL_PROJECTION, or GL_TEXTURE0 and so on. */
const Matrix *follower_matrix(const Follower *follower, GLenum mode);

/* A uniform, or one element of an array. The count is 0 when no call has set it since the link. */
Piece uniform_at(const Program *program, GLint location);

/* The latest call that enabled or disabled an array, and that which gave it its place in memory. */
Author array_enabled_by(const VertexArray *array, ArraySlot slot);
Author array_placed_by(const VertexArray *array, ArraySlot slot);

/* The latest call that chose a framebuffer's draw buffers. */
Author draw_buffers_chosen_by(const Framebuffer *framebuffer);
