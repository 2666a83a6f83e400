/* JSON's numbers, without the cost of printf and strtod. Each writer needs NUMBER_ROOM bytes, and returns the
 * end of its text, which is not terminated. */
#pragma once

#include <stdint.h>

enum { NUMBER_ROOM = 48 };

char *put_decimal(char *text, uint64_t value);

/* 0x1f */
char *put_hexadecimal(char *text, uint64_t value);

/* A short decimal for a finite value. Read as a double, and for a float then rounded, it gives the same bits.
 */
char *put_float(char *text, float value);
char *put_double(char *text, double value);

/* Gives what strtod does. Returns the end of the number, or null when none begins here. The text has to go on
 * to a character that is no part of a number. */
const char *scan_number(const char *text, double *value);
