/* Checks a call against its rows. */
#include <inttypes.h>
#include <math.h>

#include "api/describe.h"
#include "validators/arguments/rows.h"
#include "validators/core/core.h"

/* One value that a test looks at. */
typedef struct Operand {
    const Test *test;
    size_t element;
    double value;
    int64_t integer; /* the same, exactly or rounded towards 0 */
} Operand;

static const Parameter *parameter_at(const Check *check, int position)
{
    return &functions[check->call->function].parameters[position];
}

/* The comparisons are the quiet ones, since the program may have floating-point traps on. */
static int64_t integer_of(double value)
{
    return isless(fabs(value), 0x1p63) ? (int64_t)value : isless(value, 0) ? INT64_MIN : INT64_MAX;
}

static inline void load(Operand *operand, Value value)
{
    switch ((Number)operand->test->number_type) {
    case NUMBER_IS_INTEGER:
        operand->value = (double)value.i;
        operand->integer = value.i;
        return;
    case NUMBER_IS_FIXED:
        operand->value = (double)value.i / FIXED_ONE;
        operand->integer = value.i; /* as an enum, it is not scaled */
        return;
    case NUMBER_IS_FLOAT:
    case NUMBER_IS_DOUBLE:
        operand->value = operand->test->number_type == NUMBER_IS_FLOAT ? value.f : value.d;
        operand->integer = integer_of(operand->value);
    }
}

/* Returns whether the record has that element. */
static inline bool find_operand(const Check *check, const Test *test, size_t element, Operand *operand)
{
    *operand = (Operand){test, element};
    if (test->element == NO_ELEMENT)
        load(operand, check->call->args[test->position]);
    else if (element < call_length(check->call, test->position))
        load(operand, call_element(check->call, test->position, element));
    else
        return false;
    if (test->plus >= 0) {
        operand->value += (double)check->call->args[test->plus].i;
        operand->integer = integer_of(operand->value);
    }
    return true;
}

static GLenum enum_of(const Operand *operand)
{
    return (GLenum)operand->integer;
}

static inline double bound_of(const Check *check, const Test *test)
{
    Operand other = {test, .value = test->limit == LIMIT_COUNT ? test->number
                                                               : check->context->limits[test->limit]};
    if (test->other >= 0)
        load(&other, check->call->args[test->other]);
    return other.value;
}

static bool is_within_limit(Check *check, const Test *test, int64_t value)
{
    if (test->relation == IS_MULTIPLE)
        return is_aligned(check, test->limit, value);
    return (check->context->limits[test->limit] == LIMIT_UNKNOWN && value >= LIMIT_UNKNOWN) ||
           within_limit(check, test->limit, value + (test->relation == IS_BELOW && value < INT64_MAX));
}

/* NaN is neither below nor above anything, so it fails no range. */
static inline bool passes(Check *check, const Operand *operand)
{
    const Test *test = operand->test;
    if (test->limit != LIMIT_COUNT)
        return is_within_limit(check, test, operand->integer);
    double value = operand->value;
    double bound = bound_of(check, test);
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
        return !isgreaterequal(value, bound);
    case IS_AT_MOST:
        return !isgreater(value, bound);
    case IS_ABOVE:
        return !islessequal(value, bound);
    case IS_AT_LEAST:
        return !isless(value, bound);
    case IS_EQUAL:
    case IS_UNEQUAL:
        return (value == bound) == (test->relation == IS_EQUAL);
    case IS_MULTIPLE:
        return integer_of(bound) <= 0 || operand->integer % integer_of(bound) == 0;
    }
    return true;
}

static bool is_guarded(Check *check, const Row *row)
{
    if ((row->only && !has(check, row->only)) || (row->unless && has(check, row->unless)))
        return true;
    for (const Test *test = row->tests; test < row->tests + row->guard_count; test++) {
        Operand operand;
        if (!find_operand(check, test, test->element, &operand) || !passes(check, &operand))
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

static void add_number(double value, Text *text)
{
    if (value == (double)integer_of(value))
        text_printf(text, "%" PRId64, integer_of(value));
    else
        text_add_real(text, value, (float)value == value);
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
        text_add(text, enum_text((GLenum)integer_of(bound_of(check, test))).text);
    else
        add_number(bound_of(check, test), text);
}

/* " when pname is GL_SPOT_EXPONENT on webgl1" */
static void add_circumstances(const Check *check, const Row *row, Text *text)
{
    for (const Test *test = row->tests; test < row->tests + row->guard_count; test++) {
        Operand operand;
        if (test->position == row->tests[row->guard_count].position ||
            !find_operand(check, test, test->element, &operand))
            continue;
        text_add(text, text->length ? " and " : " when ");
        add_name(check, &operand, text);
        text_add(text, " is ");
        add_value(check, &operand, text);
    }
    if (row->only || row->unless)
        text_printf(text, " on %s", check->target->name);
}

__attribute__((cold)) static void report_operand(Check *check, const Row *row, const Operand *operand)
{
    const Test *test = operand->test;
    Codes usual = rules[row->rule].codes & (test->relation <= IS_NOT_IN ? INVALID_ENUM : INVALID_VALUE);
    Codes codes = row->codes ? row->codes : usual ? usual : rules[row->rule].codes;
    /* What a named target does not even define has a rule of its own. */
    if (test->relation == IS_IN && codes & INVALID_ENUM && test->element == NO_ELEMENT &&
        !check->target->live && !check_enum_exists(check, test->position))
        return;
    if (row->awaits_driver)
        await_driver(check, FOR_AUTO);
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
            await_driver(check, FOR_AUTO);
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
        Operand operand;
        for (size_t element = test->element; find_operand(check, test, element, &operand);
             element += test->step) {
            bool fails = !passes(check, &operand);
            if (fails)
                report_operand(check, row, &operand);
            if (fails || !test->step)
                break;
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
