/* Makes a mistake with a fraction in it, under a locale that writes fractions with a comma. */
#include <locale.h>
#include <stdio.h>

#include "tests/loader/scene.h"

int main(void)
{
    require(setlocale(LC_NUMERIC, "comma"));
    headless_start((HeadlessOptions){0});
    glLineWidth(-1.5F);
    printf("%.1f\n", 1.5);
    return 0;
}
