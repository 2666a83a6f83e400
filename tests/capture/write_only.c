/* Preloaded below the layer: a driver whose mappings read as rubbish. What is written into them goes nowhere.
 */
#include <GL/gl.h>
#include <stdlib.h>
#include <string.h>

__attribute__((visibility("default"))) void *glMapBufferRange(GLenum target, GLintptr offset,
                                                              GLsizeiptr length, GLbitfield access)
{
    (void)target, (void)offset, (void)access;
    char *memory = malloc((size_t)length);
    return memory ? memset(memory, 0xAA, (size_t)length) : NULL;
}
