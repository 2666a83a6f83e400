/* Rules of the language that glslang does not enforce. */
#include "tools/glsl/worker/steps.h"

/* The built-ins that a shader may declare again, to size or to qualify them (GLSL 4.50 §3.7 and §7.1). */
static const struct {
    const char *names;
    GlslVersions versions;
} redeclarable[] = {
    {"gl_TexCoord", {110}},
    {"gl_ClipDistance gl_Color gl_SecondaryColor gl_FrontColor gl_BackColor gl_FrontSecondaryColor "
     "gl_BackSecondaryColor",
     {130}},
    {"gl_FragCoord", {150}},
    {"gl_PerVertex gl_PerFragment gl_in gl_out", {150, 0, 320}},
    {"gl_SampleMask gl_SampleMaskIn", {400, 0, 320}},
    {"gl_FragDepth", {420}},
    {"gl_CullDistance", {450}},
};

static void check_redeclared(Unit *unit, const Declaration *declaration)
{
    const char *name = spelling(declaration->name);
    if (!declaration->name->declares || !starts_with(name, "gl_") ||
        (declaration->owner && starts_with(spelling(declaration->owner->name), "gl_Per")))
        return;
    for (size_t i = 0; i < COUNT_OF(redeclarable); i++)
        if (is_one_of(name, redeclarable[i].names) && language_in(unit->language, redeclarable[i].versions))
            return;
    remark(unit, REMARK_REDECLARED, declaration->name,
           "take the declaration out if you mean the built-in, or choose a name without gl_",
           "`%s` cannot be declared in %s, which keeps the names with gl_ for itself", name,
           language_name(unit->language).text);
}

/* GLSL 1.10 §4.3.4: only floating-point types. */
static bool is_integer_attribute(const Declaration *each)
{
    return is(each->type - 1, "attribute") && shape_of(each->type).base == 'i';
}

/* GLSL 1.30 §4.3. */
static bool is_interpolated_varying(const Declaration *each)
{
    return (each->qualifiers & IS_VARYING) && (each->qualifiers & INTERPOLATION);
}

/* GLSL 1.30 §4.5.2. */
static bool has_needless_precision(const Declaration *each)
{
    return each->precision_word &&
           (each->kind == DECLARED_STRUCT || each->structure || shape_of(each->type).base == 'b');
}

/* GLSL 1.30 §4.7. */
static bool has_early_precision(const Declaration *each)
{
    return each->kind == DECLARED_PARAMETER && each->precision_word && each->precision_word + 1 != each->type;
}

/* GLSL 1.10 §5.8: a whole array is no l-value. */
static bool is_out_array(const Declaration *each)
{
    return each->kind == DECLARED_PARAMETER && (each->qualifiers & IS_OUT) && each->dimensions;
}

/* GLSL 4.50 §4.1.7: nor is a sampler. */
static bool is_out_sampler(const Declaration *each)
{
    return each->kind == DECLARED_PARAMETER && (each->qualifiers & IS_OUT) && sampler_count(each);
}

static bool returns_sampler(const Declaration *each)
{
    return each->kind == DECLARED_FUNCTION && sampler_count(each);
}

/* GLSL 1.20 §4.2. */
static bool is_local_prototype(const Declaration *each)
{
    return each->kind == DECLARED_FUNCTION && !each->is_global;
}

/* GLSL 1.30 §3.6. */
static bool has_reserved_name(const Declaration *each)
{
    return is_one_of(spelling(each->name),
                     "row_major image1DShadow image2DShadow image1DArrayShadow image2DArrayShadow");
}

/* GLSL 1.10 §4.3.2: constructors, but no function calls. */
static bool is_constant_from_call(const Declaration *each)
{
    if (each->kind != DECLARED_VARIABLE || !(each->qualifiers & IS_CONST) || !each->initializer)
        return false;
    for (const Token *token = each->initializer; token < each->name->statement->last && !token->declares;
         token++)
        if (token->kind == TOKEN_WORD && is(token + 1, "(") && !token->declaration && !shape_of(token).base)
            return true;
    return false;
}

/* GLSL 1.50 §4.3.7. */
static bool is_unsized_block_array(const Declaration *each)
{
    return is_block_instance(each) && (each->qualifiers & IS_UNIFORM) && is(each->name + 1, "[") &&
           is(each->name + 2, "]");
}

/* GLSL 4.50 §4.1.8: a structure's name is in the name space of the functions. */
static bool is_struct_and_function(const Declaration *each)
{
    return each->kind == DECLARED_STRUCT && each->is_global && each->name->name->is_function;
}

static const struct {
    bool (*breaks)(const Declaration *declaration);
    GlslVersions versions;
    const char *message, *fix;
} declaration_rules[] = {
    {is_integer_attribute, {110, 120}, "is an attribute of integers", "declare it with float or vec"},
    {is_interpolated_varying, {130}, "is a `varying` with an interpolation qualifier", "write `in` or `out`"},
    {has_needless_precision,
     {130},
     "has a precision, on a boolean or a structure",
     "leave the precision out"},
    {has_early_precision,
     {130, 410},
     "has its precision before another qualifier",
     "write it just before the type"},
    {is_out_array, {110, 110}, "is an array as an `out` parameter", "write #version 120"},
    {is_out_sampler, {110, 0, 100}, "is an `out` parameter with a sampler in it", "pass the sampler as `in`"},
    {returns_sampler, {110, 0, 100}, "returns a sampler", "pass the sampler to where it is used"},
    {is_local_prototype, {120}, "is declared inside a function", "move the prototype out of the function"},
    {has_reserved_name, {130, 130}, "is a reserved word", "choose another name"},
    {is_constant_from_call,
     {110, 110},
     "is a constant that calls a function",
     "write #version 120, or leave out `const`"},
    {is_unsized_block_array, {150, 410}, "is an array of uniform blocks with no size", "give it a size"},
    {is_struct_and_function, {110, 0, 100}, "names both a structure and a function", "rename one of them"},
};

/* GLSL 1.30 §7.2. */
static void check_fragment_outputs(Unit *unit)
{
    Token *color = unit_writes(unit, "gl_FragColor"), *data = unit_writes(unit, "gl_FragData");
    Token *built_in = color ? color : data;
    Token *other = color ? data : NULL;
    FOR_DECLARATIONS (output, unit)
        if (output->kind == DECLARED_VARIABLE && (output->qualifiers & IS_OUT) && output->written && !other)
            other = output->written;
    if (built_in && other && !built_in->name->is_at_fault)
        remark(unit, REMARK_LANGUAGE, other, "write to only one of them",
               "the shader writes both `%s` and `%s`", spelling(built_in), spelling(other));
}

/* GLSL 1.50 §4.3.7. */
static void check_block_indices(Unit *unit)
{
    FOR_TOKENS (token, unit) {
        if (!token->reads || !is_block_instance(token->declaration) ||
            !(token->declaration->qualifiers & IS_UNIFORM) || !is(token + 1, "["))
            continue;
        for (Token *index = token + 2; index < token[1].partner; index++)
            if (index->reads && index->declaration->kind <= DECLARED_PARAMETER &&
                !(index->declaration->qualifiers & IS_CONST))
                remark(unit, REMARK_LANGUAGE, index, "make it one block with an array in it",
                       "the index of the array of uniform blocks `%s` must be constant", spelling(token));
    }
}

/* GLSL 1.50 §4.3.8.1. */
static void check_geometry_inputs(Unit *unit)
{
    const Declaration *first = NULL;
    FOR_DECLARATIONS (input, unit) {
        if (input->kind != DECLARED_VARIABLE || !(input->qualifiers & IS_IN) || !input->dimensions ||
            input->sizes[0] == UNKNOWN)
            continue;
        first = first ? first : input;
        if (input->sizes[0] != first->sizes[0])
            remark(unit, REMARK_LANGUAGE, input->name, "leave both sizes out",
                   "the inputs `%s` and `%s` have different numbers of vertices", spelling(first->name),
                   spelling(input->name));
    }
}

void check_declarations(Unit *unit)
{
    /* An extension may lift any of these. */
    if (unit->hazard)
        return;
    FOR_DECLARATIONS (declaration, unit) {
        check_redeclared(unit, declaration);
        for (size_t i = 0; i < COUNT_OF(declaration_rules); i++)
            if (language_in(unit->language, declaration_rules[i].versions) &&
                declaration_rules[i].breaks(declaration))
                remark(unit, REMARK_LANGUAGE, declaration->name, declaration_rules[i].fix,
                       "`%s` %s, which %s does not allow", spelling(declaration->name),
                       declaration_rules[i].message, language_name(unit->language).text);
    }
    if (unit->stage == STAGE_FRAGMENT)
        check_fragment_outputs(unit);
    if (unit->stage == STAGE_GEOMETRY)
        check_geometry_inputs(unit);
    if (language_in(unit->language, (GlslVersions){150, 330}))
        check_block_indices(unit);
}
