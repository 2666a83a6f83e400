#include "api/names.h"

#include <stdint.h>
#include <string.h>

enum { LONGEST_NAME = 96 };

/* Not tolower, which under a Turkish locale does not take I to i. */
static int lower(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : (unsigned char)letter;
}

int name_compare(const char *typed, size_t length, const char *name)
{
    for (size_t i = 0; i < length; i++) {
        if (!name[i])
            return 1;
        if (lower(typed[i]) != lower(name[i]))
            return lower(typed[i]) - lower(name[i]);
    }
    return name[length] ? -1 : 0;
}

bool name_equals(const char *typed, const char *name)
{
    return name_compare(typed, strlen(typed), name) == 0;
}

/* An edit distance in which leaving letters out costs less than typing wrong ones, so that
 * "gl4.6" is nearer to "gl4.6-core" than to "gl1.1". It gives up once it must reach `bound`. */
static size_t distance(const char *typed, const char *name, size_t bound)
{
    enum { OMITTED = 1, WRONG = 3 };
    size_t length = strnlen(name, LONGEST_NAME);
    size_t row[LONGEST_NAME + 1];
    for (size_t j = 0; j <= length; j++)
        row[j] = j * OMITTED;
    for (size_t i = 0; typed[i] && i < LONGEST_NAME; i++) {
        size_t diagonal = row[0];
        row[0] += WRONG;
        size_t lowest = row[0];
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (lower(typed[i]) == lower(name[j - 1]) ? 0 : WRONG);
            diagonal = row[j];
            row[j] = least(replaced, least(row[j] + WRONG, row[j - 1] + OMITTED));
            lowest = least(lowest, row[j]);
        }
        if (lowest >= bound)
            return bound;
    }
    return row[length];
}

void nearest_offer(Nearest *nearest, const char *name)
{
    size_t offered = distance(nearest->typed, name, nearest->name ? nearest->distance : SIZE_MAX);
    if (!nearest->name || offered < nearest->distance) {
        nearest->name = name;
        nearest->distance = offered;
    }
}
