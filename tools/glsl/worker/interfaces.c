/* What must match between stages: outputs and inputs, and uniforms (GL 4.6 core §7.4.1; GLSL ES 3.00
 * §4.3.10). */
#include <inttypes.h>

#include "tools/glsl/worker/steps.h"

/* A variable or a block, in its shader. */
typedef struct Side {
    size_t shader;
    const Unit *unit;
    const Declaration *declaration;
} Side;

bool is_per_vertex(const Declaration *variable, Stage stage)
{
    bool has_input_arrays = stage == STAGE_GEOMETRY || stage == STAGE_TESS_EVALUATION;
    return variable->dimensions && (variable->qualifiers & (IS_IN | IS_OUT)) &&
           !(variable->qualifiers & IS_PATCH) &&
           (stage == STAGE_TESS_CONTROL || (has_input_arrays && (variable->qualifiers & IS_IN)));
}

/* A block stands for its instance. */
static bool is_interface(const Declaration *each, unsigned storage)
{
    return each->is_global && (each->qualifiers & storage) && !starts_with(spelling(each->name), "gl_") &&
           (each->kind == DECLARED_BLOCK || (each->kind == DECLARED_VARIABLE && !is_block_instance(each)));
}

static bool is_read(const Unit *unit, const Declaration *variable)
{
    return variable->kind == DECLARED_BLOCK ? is_block_read(unit, variable, false) : variable->read != NULL;
}

static bool same_members(const Declaration *left, const Declaration *right, bool with_precision);

static bool same_type(const Declaration *left, int left_skip, const Declaration *right, int right_skip)
{
    if (left->dimensions - left_skip != right->dimensions - right_skip)
        return false;
    for (int i = 0; i < left->dimensions - left_skip; i++) {
        int64_t one = left->sizes[left_skip + i], other = right->sizes[right_skip + i];
        if (one != other && one != UNKNOWN && other != UNKNOWN)
            return false;
    }
    if (left->kind == DECLARED_BLOCK)
        return same_members(left, right, false);
    if (left->structure && right->structure)
        return same_members(left->structure, right->structure, false);
    Shape one = shape_of(left->type), other = shape_of(right->type);
    return one.base ? one.base == other.base && one.columns == other.columns && one.rows == other.rows
                    : is(left->type, spelling(right->type));
}

static bool same_precision(const Declaration *left, const Declaration *right)
{
    if (left->structure && right->structure)
        return same_members(left->structure, right->structure, true);
    return !left->precision || !right->precision || strcmp(left->precision, right->precision) == 0;
}

static bool same_members(const Declaration *left, const Declaration *right, bool with_precision)
{
    for (left = left->members, right = right->members; left && right;
         left = left->next_member, right = right->next_member)
        if (!is(left->name, spelling(right->name)) ||
            !(with_precision ? same_precision(left, right) : same_type(left, 0, right, 0)))
            return false;
    return !left && !right;
}

static void add_type(Text *text, const Declaration *declaration, int skip)
{
    text_add(text, spelling(declaration->type));
    for (int i = skip; i < declaration->dimensions; i++)
        if (declaration->sizes[i] == UNKNOWN)
            text_add(text, "[]");
        else
            text_printf(text, "[%" PRId64 "]", declaration->sizes[i]);
}

static void report_difference(Link *link, RemarkKind kind, Side first, const char *there, Side second,
                              const char *here)
{
    link_remark(link, kind, second.shader, second.declaration->name, "declare it alike in both shaders",
                "`%s` is %s in the %s, and %s in the %s%s", spelling(second.declaration->name), there,
                shader_kind(first.unit->stage), here, shader_kind(second.unit->stage),
                remark_refuses(kind) ? "" : ", which strict drivers refuse");
}

static bool check_types(Link *link, RemarkKind kind, Side first, Side second)
{
    int first_skip = is_per_vertex(first.declaration, first.unit->stage);
    int second_skip = is_per_vertex(second.declaration, second.unit->stage);
    if (same_type(first.declaration, first_skip, second.declaration, second_skip))
        return true;
    Text there = {0}, here = {0};
    add_type(&there, first.declaration, first_skip);
    add_type(&here, second.declaration, second_skip);
    if (strcmp(there.bytes, here.bytes) == 0)
        link_remark(link, kind, second.shader, second.declaration->name,
                    "give it the same members, in the same order",
                    "`%s` has other members in the %s than in the %s", here.bytes,
                    shader_kind(first.unit->stage), shader_kind(second.unit->stage));
    else
        report_difference(link, kind, first, there.bytes, second, here.bytes);
    text_free(&there);
    text_free(&here);
    return false;
}

static const char *interpolation(const Declaration *variable)
{
    return variable->qualifiers & IS_FLAT            ? "flat"
           : variable->qualifiers & IS_NOPERSPECTIVE ? "noperspective"
                                                     : "smooth";
}

static const char *invariance(const Declaration *variable)
{
    return variable->qualifiers & IS_INVARIANT ? "invariant" : "not invariant";
}

/* GLSL 4.20 §4.8.1 and 4.40 §4.5 lift these. The context's version counts (GLSL 4.50 §3.3), but Mesa goes by
 * the shader's. */
static void check_qualifiers(Link *link, Side output, Side input)
{
    const Declaration *out = output.declaration, *in = input.declaration;
    Language language = input.unit->language.version > output.unit->language.version ? input.unit->language
                                                                                     : output.unit->language;
    if (strcmp(interpolation(out), interpolation(in)) != 0 &&
        language_in(language, (GlslVersions){110, 430, 100}))
        report_difference(
            link, language.es || link->target->version < 44 ? REMARK_STAGE_MISMATCH : REMARK_UNPORTABLE,
            output, interpolation(out), input, interpolation(in));
    if (((out->qualifiers ^ in->qualifiers) & IS_INVARIANT) && !output.unit->is_all_invariant &&
        language_in(language, (GlslVersions){110, 410, 100, 100}))
        report_difference(
            link, language.es || link->target->version < 42 ? REMARK_STAGE_MISMATCH : REMARK_UNPORTABLE,
            output, invariance(out), input, invariance(in));
}

/* Sets `is_unsure` when an output that is not found may still supply the input's location. */
static Side find_output(const Link *link, Stage stage, const Declaration *input, bool *is_unsure)
{
    Side found = {0};
    for (size_t i = 0; i < link->count; i++) {
        if (link->units[i]->stage != stage)
            continue;
        FOR_DECLARATIONS (output, link->units[i]) {
            if (!is_interface(output, IS_OUT))
                continue;
            bool by_location =
                input->location != UNKNOWN && output->location != UNKNOWN && input->kind != DECLARED_BLOCK;
            bool matches = by_location
                               ? output->location == input->location && output->component == input->component
                               : is(output->name, spelling(input->name));
            if (matches && output->kind == input->kind && !(found.unit && found.declaration->written))
                found = (Side){i, link->units[i], output};
            bool is_wide = output->kind == DECLARED_BLOCK || output->structure || output->dimensions ||
                           shape_of(output->type).columns > 1 || input->component ||
                           input->kind == DECLARED_BLOCK;
            *is_unsure |= input->location != UNKNOWN && output->location <= input->location && is_wide;
        }
    }
    return found;
}

static void check_input(Link *link, Stage producer, Side input)
{
    const Declaration *in = input.declaration;
    bool is_unsure = false;
    Side output = find_output(link, producer, in, &is_unsure);
    if (!output.unit) {
        if (is_read(input.unit, in) && !is_unsure)
            link_remark(link, REMARK_UNMATCHED_INPUT, input.shader, in->name,
                        "declare and write it there, under the same name",
                        "the %s reads `%s`, which is not an output of the %s", shader_kind(input.unit->stage),
                        spelling(in->name), shader_kind(producer));
        return;
    }
    /* Browsers drop an input that is not used before they compare. */
    RemarkKind kind = link->target->webgl && !in->read ? REMARK_UNPORTABLE : REMARK_STAGE_MISMATCH;
    if (!check_types(link, kind, output, input) || in->kind == DECLARED_BLOCK)
        return;
    check_qualifiers(link, output, input);
    if (in->reached_read && !output.declaration->written)
        link_remark(link, REMARK_UNWRITTEN_INPUT, input.shader, in->reached_read, "write it there",
                    "the %s reads `%s`, which the %s declares and never writes",
                    shader_kind(input.unit->stage), spelling(in->name), shader_kind(producer));
}

void check_interface(Link *link, Stage producer, Stage consumer)
{
    for (size_t i = 0; i < link->count; i++)
        if (link->units[i]->stage == consumer)
            FOR_DECLARATIONS (input, link->units[i])
                /* A fragment shader's `inout` is the framebuffer's color. */
                if (is_interface(input, IS_IN) && !(input->qualifiers & IS_OUT))
                    check_input(link, producer, (Side){i, link->units[i], input});
}

/* GLSL ES 1.00 §4.2.4. Unless both shaders use the uniform, browsers let its precision pass, as Mesa does
 * in 1.00. */
static void check_uniform(Link *link, Side first, Side second)
{
    const Declaration *one = first.declaration, *other = second.declaration;
    if (!check_types(link, REMARK_STAGE_MISMATCH, first, second) || !second.unit->language.es)
        return;
    if (one->structure && other->structure && !is(one->type, spelling(other->type)))
        report_difference(link, REMARK_STAGE_MISMATCH, first, spelling(one->type), second,
                          spelling(other->type));
    bool is_block = one->kind == DECLARED_BLOCK;
    if (is_block ? !link->target->webgl || same_members(one, other, true) : same_precision(one, other))
        return;
    bool is_certain = (is_read(first.unit, one) && is_read(second.unit, other)) ||
                      (!link->target->webgl && second.unit->language.version > 100);
    RemarkKind kind = is_certain ? REMARK_STAGE_MISMATCH : REMARK_UNPORTABLE;
    if (is_block || one->structure)
        link_remark(link, kind, second.shader, other->name, "write a precision on each member",
                    "a member of `%s` has another precision in the %s than in the %s", spelling(other->name),
                    shader_kind(first.unit->stage), shader_kind(second.unit->stage));
    else
        report_difference(link, kind, first, one->precision, second, other->precision);
}

void check_uniforms(Link *link)
{
    for (size_t i = 0; i < link->count; i++) {
        FOR_DECLARATIONS (uniform, link->units[i]) {
            if (!is_interface(uniform, IS_UNIFORM))
                continue;
            for (size_t j = 0; j < i; j++) {
                if (link->units[j]->stage == link->units[i]->stage ||
                    !unit_name(link->units[j], spelling(uniform->name)))
                    continue;
                FOR_DECLARATIONS (earlier, link->units[j])
                    if (earlier->kind == uniform->kind && is(earlier->name, spelling(uniform->name)) &&
                        is_interface(earlier, IS_UNIFORM))
                        check_uniform(link, (Side){j, link->units[j], earlier},
                                      (Side){i, link->units[i], uniform});
            }
        }
    }
}
