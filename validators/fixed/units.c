/* The fixed pipeline's state of each texture unit, which only the first few units have. GL 4.6 compatibility
 * §8.11.1, §16.1, §16.2. */
#include "validators/arguments/sets.h"
#include "validators/fixed/handlers.h"

bool check_unit_has(Check *check, LimitId limit, const char *what)
{
    GLuint unit = has_arg(check, ARG_texunit) ? arg_uint(check, ARG_texunit) - GL_TEXTURE0
                                              : check->context->texture.active_unit;
    if (!unit || within_limit(check, limit, (int64_t)unit + 1))
        return true;
    report(check, RULE_FIXED_TEXTURE_UNIT, "texture unit %u has no %s, since %s is %d", unit, what,
           enum_text(limit_names[limit]).text, check->context->limits[limit]);
    return false;
}

static void check_switch(Check *check)
{
    GLenum capability = arg_uint(check, ARG_cap);
    if (!check->context->texture.active_unit)
        return;
    if (set_has(check, &set_TextureSwitch, capability))
        check_unit_has(check, LIMIT_TEXTURE_UNITS, "targets to enable");
    else if (set_has(check, &set_TexGenSwitch, capability))
        check_unit_has(check, LIMIT_TEXTURE_COORDS, "coordinate generation");
}

static void check_query(Check *check)
{
    if (check->context->texture.active_unit &&
        set_has(check, &set_CoordinateState, arg_uint(check, ARG_pname)))
        check_unit_has(check, LIMIT_TEXTURE_COORDS, "texture coordinates");
}

static void check_generation(Check *check)
{
    check_unit_has(check, LIMIT_TEXTURE_COORDS, "coordinate generation");
}

static void check_scale(Check *check)
{
    int last = functions[check->call->function].parameter_count - 1;
    const Parameter *parameter = &functions[check->call->function].parameters[last];
    if (parameter->is_output || (parameter->indirection && !call_length(check->call, last)))
        return;
    Value given = parameter->indirection ? call_element(check->call, last, 0) : check->call->args[last];
    double scale =
        parameter->type == TYPE_FLOAT ? given.f : (double)given.i / (check->variant ? FIXED_ONE : 1);
    if (scale == 1 || scale == 2 || scale == 4)
        return;
    Text number = {0};
    text_add_real(&number, scale, true);
    report(check, RULE_TEXTURE_ENVIRONMENT, "%s is %s, but must be 1, 2 or 4",
           enum_text(arg_uint(check, ARG_pname)).text, text_string(&number));
    name_codes(check, INVALID_VALUE | INVALID_OPERATION);
    advise(check, "pass 1, 2 or 4");
    text_free(&number);
}

/* `variant` is set for the functions that take a GLfixed. */
static void check_environment(Check *check)
{
    GLenum target = arg_uint(check, ARG_target);
    GLenum name = arg_uint(check, ARG_pname);
    if (target == GL_TEXTURE_ENV)
        check_unit_has(check, LIMIT_TEXTURE_UNITS, "environment");
    else if (target == GL_POINT_SPRITE)
        check_unit_has(check, LIMIT_TEXTURE_COORDS, "texture coordinates");
    if (target == GL_TEXTURE_ENV && (name == GL_RGB_SCALE || name == GL_ALPHA_SCALE))
        check_scale(check);
}

const Handler fixed_unit_handlers[] = {
    {FOR(FN_glEnable, FN_glDisable, FN_glIsEnabled), check_switch},
    {FOR(FN_glGetBooleanv, FN_glGetIntegerv, FN_glGetInteger64v, FN_glGetFloatv, FN_glGetDoublev),
     check_query},
    {FOR(FN_glTexGend, FN_glTexGendv, FN_glTexGenf, FN_glTexGenfv, FN_glTexGeni, FN_glTexGeniv,
         FN_glGetTexGendv, FN_glGetTexGenfv, FN_glGetTexGeniv, FN_glMultiTexGendEXT, FN_glMultiTexGendvEXT,
         FN_glMultiTexGenfEXT, FN_glMultiTexGenfvEXT, FN_glMultiTexGeniEXT, FN_glMultiTexGenivEXT,
         FN_glGetMultiTexGendvEXT, FN_glGetMultiTexGenfvEXT, FN_glGetMultiTexGenivEXT),
     check_generation},
    {FOR(FN_glTexEnvf, FN_glTexEnvfv, FN_glTexEnvi, FN_glTexEnviv, FN_glGetTexEnvfv, FN_glGetTexEnviv,
         FN_glMultiTexEnvfEXT, FN_glMultiTexEnvfvEXT, FN_glMultiTexEnviEXT, FN_glMultiTexEnvivEXT,
         FN_glGetMultiTexEnvfvEXT, FN_glGetMultiTexEnvivEXT),
     check_environment},
    {FOR(FN_glTexEnvx, FN_glTexEnvxv, FN_glTexEnvxOES, FN_glTexEnvxvOES), check_environment, .variant = true},
    {0},
};
