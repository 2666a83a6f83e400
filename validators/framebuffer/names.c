/* Making, binding and deleting framebuffers and renderbuffers. GL 4.6 compatibility §9.2 and §9.2.4. */
#include "validators/framebuffer/addressing.h"
#include "validators/framebuffer/handlers.h"

/* EXT_framebuffer_object, OES_framebuffer_object and ES let a program bind names of its own choosing. */
static const Feature generated_names_only = {
    .gl = 30, .webgl = 1, .extensions = {EXTENSION_ARB_framebuffer_object}};

static const Feature extension_names_too = {.legacy = true, .extensions = {EXTENSION_EXT_framebuffer_object}};

static void check_count(Check *check)
{
    if (arg_int(check, ARG_n) < 0)
        report(check, RULE_FRAMEBUFFER_COUNT, "n is %d, which is negative", arg_int(check, ARG_n));
}

/* A context's first framebuffer decides, so that no name is ever looked for in the wrong table. */
static void choose_sharing(Check *check)
{
    FramebufferState *state = &check->context->framebuffer;
    FunctionId function = check->call->function;
    if (!state->named_any)
        state->shares_names = function == FN_glGenFramebuffersEXT || function == FN_glBindFramebufferEXT;
    state->named_any = true;
}

static void apply_generate_framebuffers(Check *check)
{
    choose_sharing(check);
    apply_generate_names(check);
}

static void apply_create_framebuffers(Check *check)
{
    choose_sharing(check);
    for (size_t i = 0; i < name_count(check); i++)
        if (name_at(check, i))
            framebuffer_create(check, name_at(check, i));
}

static void apply_create_renderbuffers(Check *check)
{
    for (size_t i = 0; i < name_count(check); i++)
        if (name_at(check, i))
            object_create(check, OBJECT_RENDERBUFFER, name_at(check, i), sizeof(Renderbuffer), NULL);
}

static void check_name_to_bind(Check *check, ObjectKind kind, RuleId rule)
{
    GLuint name = arg_uint(check, kind == OBJECT_FRAMEBUFFER ? ARG_framebuffer : ARG_renderbuffer);
    FunctionId function = check->call->function;
    if (!name || function == FN_glBindFramebufferEXT || function == FN_glBindRenderbufferEXT ||
        !has(check, &generated_names_only) || name_is_used(check->context, kind, name))
        return;
    /* A driver that also has the extension may serve both spellings with its rules, as Mesa does. */
    doubt(check);
    if (check->target->live && has(check, &extension_names_too))
        return;
    report(check, rule, "%u is not the name of a %s, and %s binds only generated names", name,
           object_kind_name(kind), check->target->name);
    explain_name(check, kind, name);
}

static void check_bind_framebuffer(Check *check)
{
    check_framebuffer_target(check, arg_uint(check, ARG_target));
    check_name_to_bind(check, OBJECT_FRAMEBUFFER, RULE_FRAMEBUFFER_NAME);
}

static void bind_framebuffer(Check *check, GLenum target, Framebuffer *framebuffer)
{
    FramebufferState *state = &check->context->framebuffer;
    if (target != GL_READ_FRAMEBUFFER) {
        state->changes += state->draw != framebuffer;
        state->draw_bound_at = check->call->n;
        object_assign(&state->draw, framebuffer);
    }
    if (target != GL_DRAW_FRAMEBUFFER) {
        state->read_bound_at = check->call->n;
        object_assign(&state->read, framebuffer);
    }
}

static void apply_bind_framebuffer(Check *check)
{
    GLenum target = arg_uint(check, ARG_target);
    GLuint name = arg_uint(check, ARG_framebuffer);
    if (target != GL_FRAMEBUFFER && target != GL_DRAW_FRAMEBUFFER && target != GL_READ_FRAMEBUFFER)
        return;
    if (name)
        choose_sharing(check);
    Framebuffer *framebuffer = object_named(check->context, OBJECT_FRAMEBUFFER, name);
    if (!framebuffer) {
        /* Some drivers let a context bind the framebuffers of another, whose attachments are not known here.
         */
        bool foreign =
            check->context->shared->contexts > 1 && !name_is_used(check->context, OBJECT_FRAMEBUFFER, name);
        framebuffer = framebuffer_create(check, name);
        framebuffer->opaque = foreign;
    }
    bind_framebuffer(check, target, framebuffer);
}

static void check_bind_renderbuffer(Check *check)
{
    if (arg_uint(check, ARG_target) != GL_RENDERBUFFER)
        report(check, RULE_RENDERBUFFER_TARGET, "target is %s, not GL_RENDERBUFFER",
               enum_text(arg_uint(check, ARG_target)).text);
    check_name_to_bind(check, OBJECT_RENDERBUFFER, RULE_RENDERBUFFER_NAME);
}

static void apply_bind_renderbuffer(Check *check)
{
    GLuint name = arg_uint(check, ARG_renderbuffer);
    if (arg_uint(check, ARG_target) != GL_RENDERBUFFER)
        return;
    Renderbuffer *renderbuffer = name ? object_find(check->context, OBJECT_RENDERBUFFER, name) : NULL;
    if (name && !renderbuffer)
        renderbuffer = object_create(check, OBJECT_RENDERBUFFER, name, sizeof *renderbuffer, NULL);
    object_assign(&check->context->framebuffer.renderbuffer, renderbuffer);
}

static void apply_delete_framebuffers(Check *check)
{
    FramebufferState *state = &check->context->framebuffer;
    for (size_t i = 0; i < name_count(check); i++) {
        GLuint name = name_at(check, i);
        if (!name)
            continue;
        const Framebuffer *framebuffer = object_named(check->context, OBJECT_FRAMEBUFFER, name);
        if (state->draw == framebuffer)
            bind_framebuffer(check, GL_DRAW_FRAMEBUFFER, state->window);
        if (state->read == framebuffer)
            bind_framebuffer(check, GL_READ_FRAMEBUFFER, state->window);
        object_delete(check, OBJECT_FRAMEBUFFER, name);
    }
}

/* GL 4.6 compatibility §5.1.2: a deleted image leaves the framebuffers that are bound, and stays in all
 * others. */
static void detach_from_bound(Check *check, const void *object)
{
    Framebuffer *bound[] = {check->context->framebuffer.draw, check->context->framebuffer.read};
    for (size_t i = 0; i < COUNT_OF(bound); i++) {
        for (uint32_t slots = bound[i]->attached; slots;) {
            int slot = take_slot(&slots);
            if (attached_object(&bound[i]->attachments[slot]) == object)
                framebuffer_attach(check, bound[i], slot, &(Attachment){0});
        }
    }
}

static void apply_delete_renderbuffers(Check *check)
{
    FramebufferState *state = &check->context->framebuffer;
    for (size_t i = 0; i < name_count(check); i++) {
        GLuint name = name_at(check, i);
        if (!name)
            continue;
        const Renderbuffer *renderbuffer = object_find(check->context, OBJECT_RENDERBUFFER, name);
        detach_from_bound(check, renderbuffer);
        if (state->renderbuffer == renderbuffer)
            object_assign(&state->renderbuffer, NULL);
        object_delete(check, OBJECT_RENDERBUFFER, name);
    }
}

/* The texture family frees the names after this. */
static void apply_delete_textures(Check *check)
{
    for (size_t i = 0; i < name_count(check); i++)
        detach_from_bound(check, object_find(check->context, OBJECT_TEXTURE, name_at(check, i)));
}

const Handler framebuffer_name_handlers[] = {
    {FOR(FN_glGenFramebuffers, FN_glGenFramebuffersOES), check_count, apply_generate_framebuffers},
    {FOR(FN_glCreateFramebuffers), check_count, apply_create_framebuffers},
    {FOR(FN_glBindFramebuffer, FN_glBindFramebufferEXT, FN_glBindFramebufferOES), check_bind_framebuffer,
     apply_bind_framebuffer},
    {FOR(FN_glDeleteFramebuffers, FN_glDeleteFramebuffersOES), check_count, apply_delete_framebuffers},
    {FOR(FN_glGenRenderbuffers, FN_glGenRenderbuffersOES), check_count, apply_generate_names},
    {FOR(FN_glCreateRenderbuffers), check_count, apply_create_renderbuffers},
    {FOR(FN_glBindRenderbuffer, FN_glBindRenderbufferEXT, FN_glBindRenderbufferOES), check_bind_renderbuffer,
     apply_bind_renderbuffer},
    {FOR(FN_glDeleteRenderbuffers, FN_glDeleteRenderbuffersOES), check_count, apply_delete_renderbuffers},
    {FOR(FN_glDeleteTextures, FN_glDeleteTexturesEXT), NULL, apply_delete_textures},
    {0},
};
