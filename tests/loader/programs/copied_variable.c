/* Uses a library's variable that is named like a GL function, and of which the linker gives it a copy. */
#include <stdio.h>

extern int (*glIsEnabled)(int);

int main(void)
{
    printf("%d\n", glIsEnabled(1));
    return 0;
}
