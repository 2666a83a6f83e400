/* Checks a call against its rows. */
#include <inttypes.h>

#include "api/describe.h"
#include "validators/arguments/rows.h"
#include "validators/core/core.h"

/* One value that a test looks at. A long double holds any argument exactly. */
typedef struct Operand {
    const Test *test;
    size_t element;
    long double value;
} Operand;

static const Parameter *parameter_at(const Check *check, int position)
{
    return &functions[check->call->function].parameters[position];
}

static long double number_of(Value value, Type type)
{
    return type == TYPE_FLOAT     ? value.f
           : type == TYPE_DOUBLE  ? value.d
           : type_is_signed(type) ? (long double)value.i
                                  : (long double)value.u;
}

static long double argument_at(const Check *check, int position)
{
    const Parameter *parameter = parameter_at(check, position);
    return number_of(check->call->args[position], parameter->indirection ? TYPE_INTPTR : parameter->type);
}

/* Moves to the test's next value, and returns whether there is one. Start from {test, SIZE_MAX}. */
static bool next_operand(const Check *check, Operand *operand)
{
    const Test *test = operand->test;
    if (operand->element != SIZE_MAX && !test->step)
        return false;
    operand->element = operand->element == SIZE_MAX ? (size_t)test->element * (test->element > 0)
                                                    : operand->element + test->step;
    if (test->element == NO_ELEMENT)
        operand->value = argument_at(check, test->position);
    else if (operand->element < call_length(check->call, test->position))
        operand->value = number_of(call_element(check->call, test->position, operand->element),
                                   parameter_at(check, test->position)->type);
    else
        return false;
    if (test->is_fixed && !test->set)
        operand->value /= FIXED_ONE;
    if (test->plus >= 0)
        operand->value += argument_at(check, test->plus);
    return true;
}

static int64_t integer_of(long double value)
{
    return value > INT64_MIN && value < INT64_MAX ? (int64_t)value : value < 0 ? INT64_MIN : INT64_MAX;
}

static GLenum enum_of(const Operand *operand)
{
    return (GLenum)integer_of(operand->value);
}

static long double bound_of(const Check *check, const Test *test)
{
    return test->limit != LIMIT_COUNT ? check->context->limits[test->limit]
           : test->other >= 0         ? argument_at(check, test->other) / (test->is_fixed ? FIXED_ONE : 1)
                                      : test->number;
}

static bool is_within_limit(Check *check, const Test *test, int64_t value)
{
    if (test->relation == IS_MULTIPLE)
        return is_aligned(check, test->limit, value);
    return check->context->limits[test->limit] == LIMIT_UNKNOWN && value >= LIMIT_UNKNOWN
               ? true
               : within_limit(check, test->limit, value + (test->relation == IS_BELOW && value < INT64_MAX));
}

/* NaN is neither below nor above anything, so it fails no range. */
static bool passes(Check *check, const Operand *operand)
{
    const Test *test = operand->test;
    long double value = operand->value;
    if (test->limit != LIMIT_COUNT)
        return is_within_limit(check, test, integer_of(value));
    long double bound = bound_of(check, test);
    switch ((Relation)test->relation) {
    case IS_IN:
    case IS_NOT_IN:
        return set_has(check, test->set, enum_of(operand)) == (test->relation == IS_IN);
    case IS_BITS:
        return !(enum_of(operand) & ~set_bits(check, test->set)) ||
               set_has(check, test->set, enum_of(operand));
    case IS_HAS:
    case IS_LACKS:
        return !(enum_of(operand) & set_bits(check, test->set)) == (test->relation == IS_LACKS);
    case IS_BELOW:
        return !(value >= bound);
    case IS_AT_MOST:
        return !(value > bound);
    case IS_ABOVE:
        return !(value <= bound);
    case IS_AT_LEAST:
        return !(value < bound);
    case IS_EQUAL:
    case IS_UNEQUAL:
        return (value == bound) == (test->relation == IS_EQUAL);
    case IS_MULTIPLE:
        return integer_of(bound) <= 0 || integer_of(value) % integer_of(bound) == 0;
    }
    return true;
}

static bool is_guarded(Check *check, const Row *row)
{
    if ((row->only && !has(check, row->only)) || (row->unless && has(check, row->unless)))
        return true;
    for (const Test *test = row->tests; test < row->tests + row->guard_count; test++) {
        Operand operand = {test, SIZE_MAX, 0};
        if (!next_operand(check, &operand) || !passes(check, &operand))
            return true;
    }
    return false;
}

static void add_name(const Check *check, const Operand *operand, Text *text)
{
    const Test *test = operand->test;
    text_add(text, parameter_at(check, test->position)->name);
    if (test->element != NO_ELEMENT)
        text_printf(text, "[%zu]", operand->element);
    if (test->plus >= 0)
        text_printf(text, " + %s", parameter_at(check, test->plus)->name);
}

static void add_number(long double value, Text *text)
{
    if (value == integer_of(value))
        text_printf(text, "%" PRId64, integer_of(value));
    else
        text_add_real(text, (double)value, (float)value == value);
}

static void add_value(const Check *check, const Operand *operand, Text *text)
{
    const Test *test = operand->test;
    const Parameter *parameter = parameter_at(check, test->position);
    if (test->relation >= IS_BITS && test->relation <= IS_LACKS)
        describe_bitfield(text, parameter->group, enum_of(operand));
    else if (test->element == NO_ELEMENT && argument_is_enum(check->call, test->position))
        describe_argument(text, check->call, test->position);
    else if (test->set)
        text_add(text, enum_text(enum_of(operand)).text);
    else
        add_number(operand->value, text);
}

static void add_demand(const Check *check, const Test *test, Text *text)
{
    static const char *const words[] = {
        [IS_NOT_IN] = "not be ",  [IS_BITS] = "have no bits but ",    [IS_HAS] = "have ",
        [IS_LACKS] = "not have ", [IS_BELOW] = "be below ",           [IS_AT_MOST] = "be at most ",
        [IS_ABOVE] = "be above ", [IS_AT_LEAST] = "be at least ",     [IS_EQUAL] = "be ",
        [IS_UNEQUAL] = "not be ", [IS_MULTIPLE] = "be a multiple of "};
    text_add(text, words[test->relation]);
    if (test->set) {
        set_describe(check, test->set, test->relation == IS_BITS ? " and " : " or ", text);
        return;
    }
    if (test->limit != LIMIT_COUNT)
        text_printf(text, "%s, which is ", enum_text(limit_names[test->limit]).text);
    else if (test->other >= 0)
        text_printf(text, "%s, which is ", parameter_at(check, test->other)->name);
    if (test->limit == LIMIT_COUNT && argument_is_enum(check->call, test->position))
        text_add(text, enum_text((GLenum)bound_of(check, test)).text);
    else
        add_number(bound_of(check, test), text);
}

/* " when pname is GL_SPOT_EXPONENT on webgl1" */
static void add_circumstances(const Check *check, const Row *row, Text *text)
{
    for (const Test *test = row->tests; test < row->tests + row->guard_count; test++) {
        Operand operand = {test, SIZE_MAX, 0};
        if (test->position == row->tests[row->guard_count].position || !next_operand(check, &operand))
            continue;
        text_add(text, text->length ? " and " : " when ");
        add_name(check, &operand, text);
        text_add(text, " is ");
        add_value(check, &operand, text);
    }
    if (row->only || row->unless)
        text_printf(text, " on %s", check->target->name);
}

static void report_operand(Check *check, const Row *row, const Operand *operand)
{
    const Test *test = operand->test;
    Codes usual = rules[row->rule].codes & (test->relation <= IS_NOT_IN ? INVALID_ENUM : INVALID_VALUE);
    Codes codes = row->codes ? row->codes : usual ? usual : rules[row->rule].codes;
    /* What a named target does not even define has a rule of its own. */
    if (test->relation == IS_IN && codes & INVALID_ENUM && test->element == NO_ELEMENT &&
        !check->target->live && !check_enum_exists(check, test->position))
        return;
    if (row->awaits_driver)
        await_driver(check);
    Text text = {0};
    Text circumstances = {0};
    add_name(check, operand, &text);
    add_circumstances(check, row, &circumstances);
    if (test->relation == IS_IN) {
        require_member(check, row->rule, text_string(&text), enum_of(operand), test->set);
        if (circumstances.length)
            note(check, "that holds%s", circumstances.bytes);
    } else {
        if (test->relation == IS_BITS &&
            extension_may_add(check->context, enum_of(operand) & ~set_bits(check, test->set)))
            await_driver(check);
        text_add(&text, " is ");
        add_value(check, operand, &text);
        text_add(&text, ", but must ");
        add_demand(check, test, &text);
        report(check, row->rule, "%s%s", text.bytes, text_string(&circumstances));
    }
    name_codes(check, codes);
    text_free(&text);
    text_free(&circumstances);
}

static void check_row(Check *check, const Row *row)
{
    for (const Test *test = row->tests + row->guard_count; test < row->tests + row->test_count; test++) {
        for (Operand operand = {test, SIZE_MAX, 0}; next_operand(check, &operand);) {
            if (!passes(check, &operand)) {
                report_operand(check, row, &operand);
                break;
            }
        }
    }
}

static void check_rows(Check *check)
{
    for (const Row *row = argument_rows[check->call->function]; row->tests; row++)
        if (!is_guarded(check, row))
            check_row(check, row);
}

static bool has_rows(FunctionId function)
{
    return argument_rows[function];
}

static const Handler handlers[] = {{.serves = has_rows, .check = check_rows, .stateless = true}, {0}};

const Family argument_family = {.tables = (const Handler *const[]){handlers, NULL}};
