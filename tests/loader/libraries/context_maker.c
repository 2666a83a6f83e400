/* Makes a context current, with a square surface. */
#include "tests/support/headless.h"

void make_context(int size)
{
    headless_start((HeadlessOptions){.width = size, .height = size});
}
