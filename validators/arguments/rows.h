/* The rows of the arguments.txt files, as rows.py compiles them. README.md says what they mean. All static.
 */
#pragma once

#include "validators/arguments/sets.h"

/* Those that take a set come first. */
typedef enum Relation {
    IS_IN,
    IS_NOT_IN,
    IS_BITS,
    IS_HAS,
    IS_LACKS,
    IS_BELOW,
    IS_AT_MOST,
    IS_ABOVE,
    IS_AT_LEAST,
    IS_EQUAL,
    IS_UNEQUAL,
    IS_MULTIPLE,
} Relation;

typedef enum Number { NUMBER_IS_INTEGER, NUMBER_IS_FIXED, NUMBER_IS_FLOAT, NUMBER_IS_DOUBLE } Number;

enum { NO_ELEMENT = -1 };

typedef struct Test {
    uint8_t relation;
    int8_t position;
    int16_t element;     /* the first that is tested, or NO_ELEMENT */
    uint8_t step;        /* to the next, or 0 */
    int8_t plus;         /* the position of an argument to add, or -1 */
    uint8_t number_type; /* a Number: that of the argument, and of `other` */

    /* It is compared with the first of these that there is. */
    const EnumSet *set;
    LimitId limit; /* or LIMIT_COUNT */
    int8_t other;  /* a position, or -1 */
    double number;
} Test;

typedef struct Row {
    const Test *tests; /* the guards, and then the demands; null after a function's last row */
    uint8_t guard_count, test_count;
    RuleId rule;
    Codes codes;
    bool awaits_driver;
    const Feature *only, *unless; /* or null */
} Row;

extern const Row *const argument_rows[FUNCTION_COUNT];
