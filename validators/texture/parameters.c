/* glTexParameter* and glGetTexParameter* (GL 4.6 compatibility §8.10 and §8.11.2). */
#include "validators/texture/parameters.h"

#include "validators/porting/advice.h"
#include "validators/texture/address.h"
#include "validators/texture/completeness.h"
#include "validators/texture/handlers.h"

/* A Handler.variant: the values have 16 bits of fraction. */
enum { FIXED_POINT = 1 };

static const Feature multisample_parameters = {
    .gl = 43, .es = 31, .extensions = {EXTENSION_ARB_texture_storage_multisample}};

/* ARB_texture_rectangle and GL 3.3 §3.8.8 had GL_INVALID_VALUE for a base level, and drivers give either. */
static const Feature base_level_is_operation = {.gl = 45, .es = 10};

/* GL 3.3 §3.8.8 names all three wrap modes, and later versions two. */
static const Feature rectangles_restrict_r = {
    .gl = 31, .gl_until = 33, .extensions = {EXTENSION_ARB_texture_rectangle}};

static bool is_query(const Check *check)
{
    return check->does->effect == EFFECT_QUERY;
}

static const Parameter *value_declaration(const Check *check)
{
    return &functions[check->call->function].parameters[role_position(check->call->function, ARG_param)];
}

/* False when the record does not hold the value. */
static bool read_value(const Check *check, size_t index, double *number)
{
    const Parameter *declaration = value_declaration(check);
    if (declaration->indirection && index >= arg_length(check, ARG_param))
        return false;
    Value value = declaration->indirection ? arg_element(check, ARG_param, index) : arg(check, ARG_param);
    *number = declaration->type == TYPE_FLOAT ? value.f : (GLint)value.i;
    return true;
}

/* GL 4.6 compatibility §2.2.1. */
static GLint nearest_integer(double number)
{
    if (number > INT32_MIN && number < INT32_MAX)
        return (GLint)(number + (number < 0 ? -0.5 : 0.5));
    return number > 0 ? INT32_MAX : INT32_MIN;
}

bool check_parameter_name(Check *check, GLenum name, const Feature *feature)
{
    if (feature && has(check, feature))
        return true;
    if (!feature && is_extension_enum(check->target, name)) {
        doubt(check);
    } else if (!feature) {
        report(check, RULE_TEXTURE_PARAMETER_NAME, "%s is not a parameter that this call takes",
               enum_text(name).text);
    } else if (violate(check, RULE_TEXTURE_PARAMETER_NAME)) {
        word(check, "%s does not have the parameter %s", check->target->name, enum_text(name).text);
        advise_enum(check, name);
    }
    return false;
}

static bool check_parameter_use(Check *check, const TextureParameter *parameter)
{
    const char *fault = NULL;
    if (check->does->object == OBJECT_SAMPLER && !parameter->of_samplers)
        fault = "belongs to a texture, not to a sampler object";
    else if (is_query(check))
        return true;
    else if (parameter->read_only)
        fault = "can be queried, but not set";
    else if (parameter->four_values && !value_declaration(check)->indirection)
        fault = "has four values, and needs the form of the call that takes an array";
    if (fault)
        report(check, RULE_TEXTURE_PARAMETER_NAME, "%s %s", enum_text(parameter->name).text, fault);
    return !fault;
}

static void advise_choices(Check *check, const Choice *choices)
{
    Text list = {0};
    for (; choices->value != GL_INVALID_INDEX; choices++)
        if (has(check, &choices->feature))
            text_printf(&list, "%s%s", list.length ? ", " : "",
                        choices->value > 1 ? enum_text(choices->value).text
                        : choices->value   ? "1"
                                           : "0");
    advise(check, "use one of %s", text_string(&list));
    text_free(&list);
}

static bool check_choice(Check *check, const TextureParameter *parameter, GLenum value)
{
    const Choice *choice = choice_find(parameter->choices, value);
    if (choice && has(check, &choice->feature))
        return true;
    if (violate(check, RULE_TEXTURE_PARAMETER_VALUE)) {
        word(check, "%s cannot be %s%s%s", enum_text(parameter->name).text, enum_text(value).text,
             choice ? " in " : "", choice ? check->target->name : "");
        if (choice)
            advise_enum(check, value);
        advise_choices(check, parameter->choices);
    }
    name_codes(check, INVALID_ENUM);
    return false;
}

static bool check_number(Check *check, const TextureParameter *parameter, double number)
{
    if (parameter->range == DRIVER_DECIDES)
        doubt(check);
    if (parameter->range == NOT_NEGATIVE && nearest_integer(number) < 0) {
        report(check, RULE_TEXTURE_PARAMETER_VALUE, "%s cannot be %d, which is negative",
               enum_text(parameter->name).text, nearest_integer(number));
        advise(check, "pass a level from 0 up");
    } else if (parameter->range == AT_LEAST_ONE && number < (check->variant == FIXED_POINT ? 0x10000 : 1)) {
        report(check, RULE_TEXTURE_PARAMETER_VALUE, "%s cannot be less than 1",
               enum_text(parameter->name).text);
        advise(check, "pass 1 to turn anisotropic filtering off");
    } else {
        return true;
    }
    name_codes(check, INVALID_VALUE);
    return false;
}

static bool check_values(Check *check, const TextureParameter *parameter)
{
    for (size_t i = 0; i < (parameter->four_values ? 4U : 1U); i++) {
        double number = 0;
        if (!read_value(check, i, &number))
            doubt(check);
        else if (parameter->choices ? !check_choice(check, parameter, (GLenum)nearest_integer(number))
                                    : !check_number(check, parameter, number))
            return false;
    }
    return true;
}

const TextureParameter *check_parameter(Check *check)
{
    GLenum name = arg_uint(check, ARG_pname);
    const TextureParameter *parameter = texture_parameter_find(name);
    if (!check_parameter_name(check, name, parameter ? &parameter->feature : NULL) || !parameter ||
        !check_parameter_use(check, parameter))
        return NULL;
    return is_query(check) || check_values(check, parameter) ? parameter : NULL;
}

/* SETTING_COUNT when no rule depends on it. */
static SettingId read_setting(const Check *check, GLint *value)
{
    double number = 0;
    if (!read_value(check, 0, &number))
        return SETTING_COUNT;
    *value = nearest_integer(number);
    return setting_find(arg_uint(check, ARG_pname));
}

static bool store(TextureSettings *settings, SettingId setting, GLint value, const Call *call)
{
    if (setting == SETTING_COUNT || (settings->values[setting] == value && settings->set_at[setting]))
        return false;
    settings->values[setting] = value;
    settings->set_at[setting] = call->n;
    return true;
}

bool store_parameter(const Check *check, TextureSettings *settings)
{
    GLint value = 0;
    SettingId setting = read_setting(check, &value);
    return store(settings, setting, value, check->call);
}

static bool has_parameters(const Check *check, const TextureTarget *shape)
{
    return shape->multisample ? is_query(check) || has(check, &multisample_parameters)
                              : shape->kind != TEXTURE_BUFFER;
}

static bool wraps_without_repeating(const TextureTarget *shape, GLint mode)
{
    return mode == GL_CLAMP_TO_EDGE ||
           (shape->kind == TEXTURE_RECTANGLE && (mode == GL_CLAMP || mode == GL_CLAMP_TO_BORDER));
}

/* The codes for a value that a texture without mipmaps cannot take, or none. */
static Codes forbidden_without_mipmaps(Check *check, const TextureTarget *shape, GLenum name, GLint value)
{
    switch (name) {
    case GL_TEXTURE_BASE_LEVEL:
        return !value ? NO_CODE
                      : INVALID_OPERATION | (has(check, &base_level_is_operation) ? 0 : INVALID_VALUE);
    case GL_GENERATE_MIPMAP:
        return value && shape->kind == TEXTURE_EXTERNAL ? INVALID_ENUM : NO_CODE;
    case GL_TEXTURE_MIN_FILTER:
        return filter_uses_mipmaps(value) ? INVALID_ENUM : NO_CODE;
    case GL_TEXTURE_WRAP_S:
    case GL_TEXTURE_WRAP_T:
        return wraps_without_repeating(shape, value) ? NO_CODE : INVALID_ENUM;
    case GL_TEXTURE_WRAP_R:
        doubt(check);
        return shape->kind == TEXTURE_RECTANGLE && has(check, &rectangles_restrict_r) &&
                       !wraps_without_repeating(shape, value)
                   ? INVALID_ENUM
                   : NO_CODE;
    default:
        /* Mesa refuses a maximum level too. */
        doubt(check);
        return NO_CODE;
    }
}

static void check_parameter_for_kind(Check *check, const Address *address)
{
    const TextureTarget *shape = address->shape;
    const TextureParameter *parameter = texture_parameter_find(arg_uint(check, ARG_pname));
    double number = 0;
    if (!parameter || !read_value(check, 0, &number))
        return;
    if (shape->multisample && parameter->of_samplers) {
        report(check, RULE_TEXTURE_PARAMETER_TARGET, "%s is sampler state, which a %s does not have",
               enum_text(parameter->name).text, enum_text(shape->name).text);
        name_codes(check, check->does->addressing == ADDRESSED_BY_BINDING ? INVALID_ENUM
                                                                          : INVALID_ENUM | INVALID_OPERATION);
        advise(check, "remove the call: a multisample texture is never filtered");
        mention(check, address->texture);
        return;
    }
    GLint value = nearest_integer(number);
    Codes codes = forbidden_without_mipmaps(check, shape, parameter->name, value);
    if (!codes)
        return;
    if (parameter->choices)
        report(check, RULE_TEXTURE_PARAMETER_TARGET, "%s of a %s cannot be %s",
               enum_text(parameter->name).text, enum_text(shape->name).text, enum_text(value).text);
    else
        report(check, RULE_TEXTURE_PARAMETER_TARGET, "%s of a %s must be 0, not %d",
               enum_text(parameter->name).text, enum_text(shape->name).text, value);
    name_codes(check, codes);
    mention(check, address->texture);
}

static void check_texture_parameter(Check *check)
{
    Address address = check_address(check, has_parameters);
    if (!check_parameter(check) && address.texture)
        mention(check, address.texture);
    if (address.shape && !address.shape->mipmapped && !is_query(check))
        check_parameter_for_kind(check, &address);
}

static void set_parameter(Context *context, Texture *texture, SettingId setting, GLint value,
                          const Call *call)
{
    if (!texture || !store(&texture->settings, setting, value, call))
        return;
    texture->complete_under = NULL;
    context->shared->epoch += setting == SETTING_BASE_LEVEL || setting == SETTING_MAX_LEVEL;
}

static void apply_texture_parameter(Check *check)
{
    GLint value = 0;
    SettingId setting = read_setting(check, &value);
    set_parameter(check->context, addressed_texture(check), setting, value, check->call);
}

static void learn_parameter(Context *context, Routine *routine)
{
    (void)context;
    routine->kind = texture_target(routine->arguments[0])->kind;
    routine->setting = setting_find(routine->arguments[1]);
}

/* WebGL has no texture 0. */
static bool set_again(Context *context, const Routine *routine, const Call *call)
{
    Texture *texture = texture_unit(&context->texture, context->texture.active_unit)->bound[routine->kind];
    set_parameter(context, texture, routine->setting, (GLint)routine->arguments[2], call);
    return texture;
}

static bool sets_parameter(FunctionId function)
{
    return function_is(function, EFFECT_SET, OBJECT_TEXTURE) && function_takes(function, ARG_pname);
}

static bool gets_parameter(FunctionId function)
{
    return function_is(function, EFFECT_QUERY, OBJECT_TEXTURE) && function_takes(function, ARG_pname) &&
           !function_takes(function, ARG_level);
}

const Handler texture_parameter_handlers[] = {
    {FOR(FN_glTexParameteri), check_texture_parameter, apply_texture_parameter,
     .shortcut = &(const Shortcut){3, learn_parameter, set_again}},
    {FOR(FN_glTexParameterx, FN_glTexParameterxv, FN_glTexParameterxOES, FN_glTexParameterxvOES),
     check_texture_parameter, apply_texture_parameter, FIXED_POINT},
    {.serves = sets_parameter, .check = check_texture_parameter, .apply = apply_texture_parameter},
    {.serves = gets_parameter, .check = check_texture_parameter},
    {0},
};
