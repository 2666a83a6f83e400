/* The sizes of arrays and types, as far as links and limits need them. */
#include "tools/glsl/worker/steps.h"

/* Only values from 0 to here are followed, so that no product overflows. */
static int64_t in_range(int64_t value)
{
    return value >= 0 && value <= INT32_MAX ? value : UNKNOWN;
}

static int64_t operand(const Token **at, const Token *end)
{
    if (*at >= end)
        return UNKNOWN;
    const Token *token = (*at)++;
    if (is(token, "(") && token->partner < end) {
        *at = token->partner + 1;
        return evaluate(token + 1, token->partner);
    }
    if (token->kind != TOKEN_NUMBER)
        return token->declaration ? token->declaration->value : UNKNOWN;
    char *rest = NULL;
    int64_t value = strtoll(spelling(token), &rest, 0);
    return !*rest || is_one_of(rest, "u U") ? in_range(value) : UNKNOWN;
}

static int64_t product(const Token **at, const Token *end)
{
    int64_t left = operand(at, end);
    while (left != UNKNOWN && *at < end && is_one_of(spelling(*at), "* /")) {
        bool divides = is((*at)++, "/");
        int64_t right = operand(at, end);
        left = right == UNKNOWN || (divides && !right) ? UNKNOWN
                                                       : in_range(divides ? left / right : left * right);
    }
    return left;
}

static int64_t sum(const Token **at, const Token *end)
{
    int64_t left = product(at, end);
    while (left != UNKNOWN && *at < end && is_one_of(spelling(*at), "+ -")) {
        bool subtracts = is((*at)++, "-");
        int64_t right = product(at, end);
        left = right == UNKNOWN ? UNKNOWN : in_range(subtracts ? left - right : left + right);
    }
    return left;
}

int64_t evaluate(const Token *first, const Token *end)
{
    int64_t value = sum(&first, end);
    return first == end ? value : UNKNOWN;
}

Shape shape_of(const Token *type)
{
    const char *name = spelling(type);
    if (is_one_of(name, "float double int uint bool"))
        return (Shape){name[0], 1, 1};
    char base = 'f';
    if (*name && strchr("diub", *name))
        base = *name++;
    if (is_one_of(name, "vec2 vec3 vec4"))
        return (Shape){base, 1, name[3] - '0'};
    if (is_one_of(name, "mat2 mat3 mat4 mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 mat4x3 mat4x4"))
        return (Shape){base, name[3] - '0', name[strlen(name) - 1] - '0'};
    return (Shape){0};
}

static int64_t capped(int64_t count)
{
    return count < INT32_MAX ? count : INT32_MAX;
}

int64_t element_count(const Declaration *declaration, int first_dimension)
{
    int64_t count = 1;
    for (int i = first_dimension; i < declaration->dimensions; i++)
        count = capped(count * (declaration->sizes[i] > 0 ? declaration->sizes[i] : 1));
    return count;
}

int64_t sampler_count(const Declaration *declaration)
{
    const char *type = spelling(declaration->type);
    int64_t count = 0;
    if (!declaration->structure)
        count = starts_with(type + (*type == 'i' || *type == 'u'), "sampler");
    else
        FOR_MEMBERS (member, declaration->structure)
            count = capped(count + sampler_count(member));
    return capped(count * element_count(declaration, 0));
}
